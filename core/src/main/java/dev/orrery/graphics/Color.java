package dev.orrery.graphics;

/** A colour in sRGB, with components from 0 to 1 and straight (not premultiplied) alpha. */
public record Color(double red, double green, double blue, double alpha) {
    public static final Color WHITE = new Color(1, 1, 1, 1);
    public static final Color BLACK = new Color(0, 0, 0, 1);
    public static final Color RED = new Color(1, 0, 0, 1);
    public static final Color TRANSPARENT = new Color(0, 0, 0, 0);

    /** From components of 0 to 255. */
    public static Color ofBytes(int red, int green, int blue, int alpha) {
        return new Color(red / 255.0, green / 255.0, blue / 255.0, alpha / 255.0);
    }

    /** An opaque colour from {@code 0xRRGGBB}. */
    public static Color ofRgb(int rgb) {
        return ofBytes((rgb >> 16) & 0xFF, (rgb >> 8) & 0xFF, rgb & 0xFF, 0xFF);
    }

    public Color withAlpha(double newAlpha) {
        return new Color(red, green, blue, newAlpha);
    }
}
