package dev.orrery.entity;

import static org.assertj.core.api.Assertions.assertThat;

import dev.orrery.testing.Prerequisites;
import java.io.IOException;
import java.nio.file.Files;
import java.util.Set;
import org.junit.jupiter.api.Test;

class PropertyTableTest {
    @Test
    void everyKeyIsFoundByItsPath() {
        assertThat(PropertyTable.keys())
                .allSatisfy(key -> assertThat(PropertyTable.find(key.path())).isSameAs(key));
        assertThat(PropertyTable.find("model.nodeTransformations.a.b.rotation"))
                .isEqualTo(ModelGraphics.nodeRotation("a.b"));
        assertThat(PropertyTable.find("point.size")).isNull();
    }

    @Test
    void agreesWithTheCzmlSchemaOnWhatExistsAndCanBeSampled() throws IOException {
        Set<String> notLeaves = Set.of("followSurface", "nodeTransformations", "articulations");
        int checked = 0;
        for (String line : Files.readAllLines(Prerequisites.sharedFile("reference/czml-properties.tsv"))) {
            String[] row = line.split("\t", -1);
            String name = Character.toLowerCase(row[0].charAt(0)) + row[0].substring(1);
            String owner = name.matches(".+Material") && !name.equals("polylineMaterial")
                    ? "path.material." + name.replace("Material", "")
                    : name;
            if ((owner.contains(".") || PropertyTable.find(owner) != null) && !notLeaves.contains(row[1])) {
                PropertyKey<?> key = PropertyTable.find(owner + "." + row[1]);
                assertThat(key).as(line).isNotNull();
                assertThat(key.type().packable() != null).as(line).isEqualTo(row[4].equals("yes"));
                assertThat(key.defaultValue() == null).as(line).isEqualTo(row[3].isEmpty());
                checked++;
            }
        }
        assertThat(checked).isGreaterThan(250);
    }
}
