package dev.orrery.server.internal.store;

import static java.util.Objects.requireNonNull;

import java.util.HashMap;
import java.util.Map;
import java.util.concurrent.ThreadLocalRandom;

/**
 * The slot of each entity, by id. A feed looks one up for every sample, and a map would follow four pointers to answer.
 * So an id of up to nine ASCII characters, as ICAO addresses and MMSIs are, is packed into a number and found in one
 * array. Any other goes through a map.
 */
final class Slots {
    static final int NONE = -1;

    /** In place of the packed form of an id that has none. It also marks a free place in the table. */
    static final long UNPACKABLE = 0;

    private static final int MOST_PACKED_CHARACTERS = 9;

    /** Random, so that nobody can choose ids that collide. */
    private final long multiplier = ThreadLocalRandom.current().nextLong() | 1;

    private final Map<String, Integer> others = new HashMap<>();

    /** Pairs of a packed id and its slot, by linear probing. At most three quarters are taken. */
    private long[] table = new long[16];

    private int packedCount;

    /** Seven bits for each character. None may be zero, so that no two ids come out alike. */
    static long pack(String id) {
        if (id.length() > MOST_PACKED_CHARACTERS) {
            return UNPACKABLE;
        }
        long packed = 0;
        for (int i = 0; i < id.length(); i++) {
            char character = id.charAt(i);
            if (character == 0 || character > 0x7F) {
                return UNPACKABLE;
            }
            packed = (packed << 7) | character;
        }
        return packed;
    }

    int get(String id) {
        long packed = pack(id);
        return packed == UNPACKABLE ? others.getOrDefault(id, NONE) : get(packed);
    }

    /** {@link #NONE} for {@link #UNPACKABLE} too. */
    int get(long packed) {
        int at = find(packed);
        return table[at] == UNPACKABLE ? NONE : (int) table[at + 1];
    }

    /** The id must be new. */
    void put(String id, int slot) {
        long packed = pack(id);
        if (packed == UNPACKABLE) {
            others.put(id, slot);
            return;
        }
        if (8L * ++packedCount > 3L * table.length) {
            long[] old = table;
            table = new long[2 * old.length];
            for (int at = 0; at < old.length; at += 2) {
                if (old[at] != UNPACKABLE) {
                    place(old[at], old[at + 1]);
                }
            }
        }
        place(packed, slot);
    }

    /** The id must be here. Returns its slot. */
    int remove(String id) {
        long packed = pack(id);
        if (packed == UNPACKABLE) {
            return requireNonNull(others.remove(id));
        }
        int at = find(packed);
        int slot = (int) table[at + 1];
        table[at] = UNPACKABLE;
        packedCount--;
        // Those that follow may have been pushed past the place that is now free.
        for (at = next(at); table[at] != UNPACKABLE; at = next(at)) {
            long moved = table[at];
            table[at] = UNPACKABLE;
            place(moved, table[at + 1]);
        }
        return slot;
    }

    private void place(long packed, long slot) {
        int at = find(packed);
        table[at] = packed;
        table[at + 1] = slot;
    }

    /** Where it is, or else where it would go. */
    private int find(long packed) {
        long hash = packed * multiplier;
        int at = (int) (((hash ^ (hash >>> 32)) * multiplier) >>> 32) & (table.length - 2);
        while (table[at] != packed && table[at] != UNPACKABLE) {
            at = next(at);
        }
        return at;
    }

    private int next(int at) {
        return (at + 2) & (table.length - 1);
    }
}
