package dev.orrery.proto.internal;

import static org.assertj.core.api.Assertions.assertThat;

import dev.orrery.entity.EntityState;
import dev.orrery.entity.LabelGraphics;
import dev.orrery.entity.PointGraphics;
import dev.orrery.entity.PolygonGraphics;
import dev.orrery.entity.PropertyKey;
import dev.orrery.entity.State;
import dev.orrery.geo.Cartesian3;
import dev.orrery.geo.Quaternion;
import dev.orrery.graphics.Color;
import dev.orrery.graphics.LabelStyle;
import dev.orrery.graphics.MaterialKind;
import dev.orrery.property.Quality;
import dev.orrery.time.JulianDate;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;

class StatesTest {
    private static final State STATE = new State(
            JulianDate.parse("2024-01-01T00:00:30Z"),
            List.of(
                    EntityState.of(
                            "b\u009b[2J",
                            null,
                            null,
                            Quaternion.IDENTITY,
                            Map.of(
                                    PolygonGraphics.HOLES,
                                    List.of(List.of(new Cartesian3(1, 2, 42164000.5))),
                                    PolygonGraphics.MATERIAL.kind,
                                    MaterialKind.GRID,
                                    PropertyKey.custom("crew"),
                                    Map.of("names", Arrays.asList("A", null, 2.0)))),
                    EntityState.of(
                            "a",
                            new Cartesian3(6378137, 0, 0),
                            Quality.HELD,
                            null,
                            Map.of(
                                    PointGraphics.KEY,
                                    true,
                                    PointGraphics.COLOR,
                                    new Color(0.5, 0, 0.5, 1),
                                    LabelGraphics.STYLE,
                                    LabelStyle.FILL))));

    @Test
    void everyKindOfValueSurvivesTheWire() {
        assertThat(States.fromWire(States.toWire(STATE))).isEqualTo(STATE);
    }

    @Test
    void jsonHasTheDocumentedFormAndNoControlCharacters() {
        assertThat(Json.text(json -> States.writeJson(STATE, json))).isEqualTo("""
                {"time":"2024-01-01T00:00:30Z","entities":[\
                {"id":"a","position":[6378137,0,0],"cartographic":[0,0,0],"orientation":null,"quality":"held",\
                "values":{"label.style":"FILL","point.color":[0.5,0,0.5,1]}},\
                {"id":"b\\u009b[2J","position":null,"cartographic":null,"orientation":[0,0,0,1],"quality":null,\
                "values":{"polygon.holes":[[1,2,42164000.5]],"properties.crew":{"names":["A",null,2]}}}]}""");
    }
}
