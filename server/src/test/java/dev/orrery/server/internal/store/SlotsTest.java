package dev.orrery.server.internal.store;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import org.junit.jupiter.api.Test;

class SlotsTest {
    @Test
    void agreesWithAMapThroughGrowthAndRemovals() {
        Random random = new Random(11);
        // Packed, too long, not ASCII, and with the character that would make two ids pack alike.
        List<String> prefixes = List.of("", "3669", "a-long-name-", "é", "\0");
        Slots slots = new Slots();
        Map<String, Integer> expected = new HashMap<>();
        for (int step = 0; step < 200_000; step++) {
            String id = prefixes.get(random.nextInt(prefixes.size())) + random.nextInt(1 + step / 40) * 25;
            assertThat(slots.get(id)).isEqualTo(expected.getOrDefault(id, Slots.NONE));
            if (expected.putIfAbsent(id, step) == null) {
                slots.put(id, step);
            } else if (random.nextBoolean()) {
                assertThat(slots.remove(id)).isEqualTo(expected.remove(id));
            }
        }
        assertThat(expected)
                .hasSizeGreaterThan(10_000)
                .allSatisfy((id, slot) -> assertThat(slots.get(id)).isEqualTo(slot));
    }

    @Test
    void idThatCannotBePackedIsNotFoundByItsPackedForm() {
        Slots slots = new Slots();
        slots.put("366999712", 1);
        slots.put("3669997120", 2);

        assertThat(slots.get(Slots.pack("366999712"))).isEqualTo(1);
        assertThat(slots.get(Slots.pack("3669997120"))).isEqualTo(Slots.NONE);
    }
}
