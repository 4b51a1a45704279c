package dev.orrery.render.scene;

import java.util.Locale;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** The size and style of a label's letters. The family is always the bundled one. Immutable. */
public final class Font {
    private static final Pattern SIZE =
            Pattern.compile("(?:^|\\s)(\\d{1,4}(?:\\.\\d{1,9})?|\\.\\d{1,9})(px|pt|r?em|%)");
    private static final Pattern BOLD = Pattern.compile("\\b(bold|bolder|[6-9]00)\\b");
    private static final Pattern ITALIC = Pattern.compile("\\b(italic|oblique)\\b");

    private final double sizeInPixels;
    private final boolean bold;
    private final boolean italic;

    private Font(double sizeInPixels, boolean bold, boolean italic) {
        if (!(sizeInPixels > 0)) {
            throw new IllegalArgumentException("a font's size must be above 0, but is " + sizeInPixels);
        }
        this.sizeInPixels = sizeInPixels;
        this.bold = bold;
        this.italic = italic;
    }

    /** Regular letters, with this many pixels to the em. */
    public static Font ofSize(double pixels) {
        return new Font(pixels, false, false);
    }

    /**
     * Reads the value of a CSS {@code font} property, such as {@code bold 11pt Lucida Console}.
     *
     * @throws IllegalArgumentException if it gives no size
     */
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

    public Font withBold(boolean on) {
        return new Font(sizeInPixels, on, italic);
    }

    public Font withItalic(boolean on) {
        return new Font(sizeInPixels, bold, on);
    }

    public double sizeInPixels() {
        return sizeInPixels;
    }

    public boolean bold() {
        return bold;
    }

    public boolean italic() {
        return italic;
    }

    @Override
    public boolean equals(Object other) {
        return other instanceof Font that
                && Double.compare(sizeInPixels, that.sizeInPixels) == 0
                && bold == that.bold
                && italic == that.italic;
    }

    @Override
    public int hashCode() {
        return Objects.hash(sizeInPixels, bold, italic);
    }

    @Override
    public String toString() {
        return "Font[sizeInPixels=" + sizeInPixels + ", bold=" + bold + ", italic=" + italic + "]";
    }
}
