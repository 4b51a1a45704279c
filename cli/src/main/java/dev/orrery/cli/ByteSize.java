package dev.orrery.cli;

import dev.orrery.proto.internal.Text;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import picocli.CommandLine.ITypeConverter;
import picocli.CommandLine.TypeConversionException;

/** Reads and writes sizes such as {@code 65536} and {@code 16MiB}. */
final class ByteSize implements ITypeConverter<Double> {
    static final String NUMBER = "\\d+(?:\\.\\d+)?(?:e\\d+)?";

    private static final List<String> UNITS = List.of("", "KiB", "MiB", "GiB", "TiB");
    private static final Pattern SIZE = Pattern.compile("(" + NUMBER + ") ?((?:[KMGT]iB)?)");

    @Override
    public Double convert(String text) {
        Matcher size = SIZE.matcher(text);
        if (!size.matches()) {
            throw new TypeConversionException(Text.quote(text) + " is not a size such as 65536 or 16MiB");
        }
        return Math.scalb(Double.parseDouble(size.group(1)), 10 * UNITS.indexOf(size.group(2)));
    }

    /** In the largest unit that divides it. */
    static String format(long bytes) {
        int power = Long.numberOfTrailingZeros(bytes) / 10;
        return (bytes >> (10 * power)) + UNITS.get(power);
    }
}
