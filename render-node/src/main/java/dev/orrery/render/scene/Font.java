package dev.orrery.render.scene;

import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** The size and style of a label's letters. The family is always the bundled one. */
public record Font(double sizeInPixels, boolean bold, boolean italic) {
    private static final Pattern SIZE =
            Pattern.compile("(?:^|\\s)(\\d{1,4}(?:\\.\\d{1,9})?|\\.\\d{1,9})(px|pt|r?em|%)");
    private static final Pattern BOLD = Pattern.compile("\\b(bold|bolder|[6-9]00)\\b");
    private static final Pattern ITALIC = Pattern.compile("\\b(italic|oblique)\\b");

    public Font {
        if (!(sizeInPixels > 0)) {
            throw new IllegalArgumentException("a font's size must be above 0, but is " + sizeInPixels);
        }
    }

    /** Reads the value of a CSS {@code font} property, such as {@code bold 11pt Lucida Console}. */
    public static Font parse(String css) {
        String text = css.toLowerCase(Locale.ROOT);
        Matcher size = SIZE.matcher(text);
        if (!size.find()) {
            throw new IllegalArgumentException("the font has no size; write it as in \"bold 14px sans-serif\"");
        }
        double pixelsPerUnit = switch (size.group(2)) {
            case "px" -> 1;
            case "pt" -> 4 / 3.0;
            case "%" -> 0.16;
            default -> 16;
        };
        String style = text.substring(0, size.start());
        return new Font(
                Double.parseDouble(size.group(1)) * pixelsPerUnit,
                BOLD.matcher(style).find(),
                ITALIC.matcher(style).find());
    }
}
