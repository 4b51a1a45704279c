package dev.orrery.server.internal.source.czml;

import static java.util.Objects.requireNonNull;

import dev.orrery.server.internal.Refused;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * A JSON array that keeps its numbers unboxed, since in CZML nearly all of a file is arrays of them. Other items, such
 * as the times among samples, sit in a second array that exists only if there are any.
 */
final class JsonArray {
    private final double[] numbers;
    private final @Nullable Object @Nullable [] others;

    /** {@code others} has null wherever an item is a number. */
    JsonArray(double[] numbers, @Nullable Object @Nullable [] others) {
        this.numbers = numbers;
        this.others = others;
    }

    int size() {
        return numbers.length;
    }

    boolean isNumber(int index) {
        return others == null || index >= others.length || others[index] == null;
    }

    double number(int index) {
        if (!isNumber(index)) {
            throw Refused.badInput("item " + (index + 1) + " should be a number, not " + JsonTree.describe(get(index)));
        }
        return numbers[index];
    }

    Object get(int index) {
        return isNumber(index) ? (Object) numbers[index] : requireNonNull(requireNonNull(others)[index]);
    }

    List<Object> items() {
        return IntStream.range(0, size()).mapToObj(this::get).toList();
    }
}
