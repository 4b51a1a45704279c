package dev.orrery.cli;

import dev.orrery.proto.internal.Json;
import dev.orrery.proto.internal.Text;
import java.io.PrintWriter;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.ITypeConverter;
import picocli.CommandLine.TypeConversionException;

/** A place in a picture, counted from the top left. */
record Pixel(int x, int y) {
    /** Prints what was found here as a line of JSON. */
    void printPick(@Nullable String id, PrintWriter out) {
        out.println(Json.text(json -> {
            json.writeStartObject();
            json.writeNumberField("x", x);
            json.writeNumberField("y", y);
            json.writeStringField("id", id);
            json.writeEndObject();
        }));
        out.flush();
    }

    static final class Converter implements ITypeConverter<Pixel> {
        private static final Pattern FORM = Pattern.compile("(\\d{1,9}),(\\d{1,9})");

        @Override
        public Pixel convert(String text) {
            Matcher numbers = FORM.matcher(text);
            if (!numbers.matches()) {
                throw new TypeConversionException(Text.quote(text) + " is not a pixel such as 640,360");
            }
            return new Pixel(Integer.parseInt(numbers.group(1)), Integer.parseInt(numbers.group(2)));
        }
    }
}
