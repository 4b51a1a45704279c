package dev.orrery.render.internal.visualizer;

import static dev.orrery.render.testing.Pixels.assertColor;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.orrery.entity.BillboardGraphics;
import dev.orrery.entity.BoxGraphics;
import dev.orrery.entity.EllipseGraphics;
import dev.orrery.entity.ModelGraphics;
import dev.orrery.entity.PointGraphics;
import dev.orrery.geo.BoundingSphere;
import dev.orrery.geo.Cartesian3;
import dev.orrery.geo.Quaternion;
import dev.orrery.geo.Transforms;
import dev.orrery.graphics.Color;
import dev.orrery.property.Quality;
import dev.orrery.render.Image;
import dev.orrery.render.testing.Gltf;
import dev.orrery.render.testing.Pixels;
import java.io.IOException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.TimeUnit;
import org.junit.jupiter.api.Test;

class ModelVisualizerTest extends DisplayStage {
    private final Map<String, byte[]> files = new HashMap<>();
    private final List<String> asked = new CopyOnWriteArrayList<>();
    private CompletableFuture<Boolean> gate = CompletableFuture.completedFuture(true);

    @Override
    byte[] asset(String uri) throws IOException {
        gate.join();
        asked.add(uri);
        return Optional.ofNullable(files.get(uri)).orElseThrow(() -> new IOException("no such asset"));
    }

    @Test
    void gltfFindsItsBufferAndTextureBesideItselfAndIsLoadedOnce() {
        Gltf file = new Gltf()
                .set("", "'textures': [{'source': 1}], 'images': [{'uri': 'unused.png'}, {'uri': '../paint/red.png'}]")
                .set("/materials/0", "'pbrMetallicRoughness': {'baseColorTexture': {'index': 0}}");
        files.put("models/a.gltf?v=1/2", file.text("a.bin"));
        files.put("models/a.bin", file.buffer());
        files.put("models/../paint/red.png", Pixels.png(1, 1, 0xFFFF0000));
        enter("a", 20, "models/a.gltf?v=1/2");
        enter("b", 120, "models/a.gltf?v=1/2");

        assertColor(picture(), 140, 50, 0xFF0000);
        assertThat(scene.statistics().drawCalls()).isEqualTo(1);
        assertThat(asked).containsExactlyInAnyOrderElementsOf(files.keySet());
        assertThat(warnings).isEmpty();
    }

    @Test
    void modelFromADataUriTurnsWithItsEntityAndGivesItsBounds() {
        Gltf file = new Gltf();
        DisplayedEntity entity = enter("a", 100, Gltf.dataUri(file.text(Gltf.dataUri(file.buffer()))));
        Cartesian3 place = at(100, 50);
        entity.move(
                place.x(),
                place.y(),
                place.z(),
                Transforms.velocityQuaternion(place, at(0, 50).minus(place)));

        assertColor(picture(), 70, 50, 0xFFFFFF);
        List<BoundingSphere> bounds = new ArrayList<>();
        entity.bounds(bounds::add);
        assertThat(bounds.get(1).radius()).isCloseTo(5 * Math.hypot(20, 30), within(1e-6));
        assertThat(EntityDisplay.usesOrientation(state("a", null, Map.of(ModelGraphics.GLTF, "a.glb"))))
                .isTrue();
    }

    @Test
    void unusableModelGivesOneWarningAndAPointForEachEntity() {
        files.put("old.glb", new Gltf().set("/asset", "'version': '1.0'").glb());
        enter("a", 20, "old.glb");
        enter("b", 120, "old.glb");

        assertColor(picture(), 20, 50, 0xFFFFFF);
        assertThat(scene.pick(120, 50)).contains("b");
        assertThat(warnings).singleElement().asString().contains("\"a\"", "old.glb", "glTF 1.0", "a point stands in");
    }

    @Test
    void livePictureDoesNotWaitForAModelWhichThenAsksForAnother() throws InterruptedException {
        Moment live = new Moment(NOON, Quaternion.IDENTITY, true, false);

        gate = new CompletableFuture<>();
        files.put("a.glb", new Gltf().glb());
        enter("a", 20, "a.glb");
        display.update(live);
        assertThat(scene.pick(20, 50)).contains("a");
        assertThat(scene.pick(50, 50)).isEmpty();
        assertThat(display.isBusy()).isFalse();

        gate.complete(true);

        assertThat(woken.await(30, TimeUnit.SECONDS)).isTrue();
        assertThat(display.isBusy()).isTrue();
        display.update(live);
        assertThat(scene.pick(50, 50)).contains("a");
    }

    @Test
    void imagesOfBillboardsAndMaterialsComeFromTheSourceToo() {
        files.put("red.png", Pixels.png(8, 8, 0xFFFF0000));
        display.enter(state("sign", at(50, 50), Map.of(BillboardGraphics.IMAGE, "red.png")));
        display.enter(state(
                "field",
                at(150, 50),
                Map.of(
                        EllipseGraphics.SEMI_MAJOR_AXIS,
                        99.0,
                        EllipseGraphics.SEMI_MINOR_AXIS,
                        99.0,
                        EllipseGraphics.MATERIAL.image,
                        "red.png")));

        assertColor(picture(), 50, 50, 0xFF0000);
        assertColor(picture(), 150, 50, 0xFF0000);
        assertThat(asked).containsExactly("red.png");
    }

    @Test
    void closedDisplayShowsNothing() {
        files.put("a.glb", new Gltf().glb());
        enter("a", 20, "a.glb");

        picture();
        assertThat(scene.pick(40, 50)).contains("a");
        display.close();
        assertThat(scene.pick(40, 50)).isEmpty();
    }

    @Test
    void extrapolatedAndHeldEntitiesLookDifferent() {
        files.put("a.glb", new Gltf().glb());
        files.put("red.png", Pixels.png(8, 8, 0xFFFF0000));
        List<DisplayedEntity> entities = List.of(
                display.enter(state(
                        "point", at(20, 50), Map.of(PointGraphics.PIXEL_SIZE, 14.0, PointGraphics.COLOR, Color.RED))),
                display.enter(state("sign", at(50, 50), Map.of(BillboardGraphics.IMAGE, "red.png"))),
                display.enter(state("box", at(80, 50), Map.of(BoxGraphics.DIMENSIONS, new Cartesian3(50, 50, 50)))),
                enter("model", 110, "a.glb"));
        List<Image> pictures = new ArrayList<>();
        for (Quality quality : List.of(Quality.INTERPOLATED, Quality.EXTRAPOLATED, Quality.HELD, Quality.MEASURED)) {
            entities.forEach(
                    entity -> assertThat(entity.setQuality(quality)).isEqualTo(quality != Quality.INTERPOLATED));
            pictures.add(picture());
        }

        for (int x : new int[] {20, 50, 80, 120}) {
            int[] seen =
                    pictures.stream().mapToInt(picture -> picture.argb(x, 50)).toArray();
            assertThat(Pixels.near(seen[0], seen[1]) || Pixels.near(seen[1], seen[2]) || Pixels.near(seen[0], seen[2]))
                    .as("two looks at x = %d are alike", x)
                    .isFalse();
            assertThat(seen[3]).isEqualTo(seen[0]);
        }
        assertColor(pictures.get(1), 25, 50, 0xFF0000); // a hollow point keeps its colour in a ring
    }

    /** Its pointer is 52 pixels long. */
    private DisplayedEntity enter(String id, int x, String uri) {
        return display.enter(state(id, at(x, 50), Map.of(ModelGraphics.GLTF, uri, ModelGraphics.SCALE, 10.0)));
    }
}
