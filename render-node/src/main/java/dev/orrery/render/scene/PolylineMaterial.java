package dev.orrery.render.scene;

import dev.orrery.graphics.Color;
import java.util.Objects;

/** How a line is coloured along and across its width. Immutable. Lengths are in pixels. */
public final class PolylineMaterial {
    /** In the order of the constants in {@code line-material.glsl}. */
    private enum Kind {
        COLOR,
        OUTLINE,
        GLOW,
        ARROW,
        DASH
    }

    private final Kind kind;

    // With kindCode(), the arguments of lineColor in line-material.glsl.
    final Color color;
    final Color secondColor;
    final double firstParameter;
    final double secondParameter;

    private PolylineMaterial(Kind kind, Color color, Color secondColor, double firstParameter, double secondParameter) {
        this.kind = kind;
        this.color = color;
        this.secondColor = secondColor;
        this.firstParameter = firstParameter;
        this.secondParameter = secondParameter;
    }

    public static PolylineMaterial color(Color color) {
        return new PolylineMaterial(Kind.COLOR, color, color, 0, 0);
    }

    /** A line with edges of another colour, which together take {@code outlineWidth} of its width. */
    public static PolylineMaterial outline(Color color, Color outlineColor, double outlineWidth) {
        return new PolylineMaterial(Kind.OUTLINE, color, outlineColor, outlineWidth, 0);
    }

    /**
     * A white core that fades through the colour to nothing.
     *
     * @param glowPower about the share of the width that is solid
     * @param taperPower below 1, the glow dies away toward the start of the line, and the sooner the smaller it is
     */
    public static PolylineMaterial glow(Color color, double glowPower, double taperPower) {
        return new PolylineMaterial(Kind.GLOW, color, color, glowPower, taperPower);
    }

    /** A thin shaft, and at the end a head as wide as the line. */
    public static PolylineMaterial arrow(Color color) {
        return new PolylineMaterial(Kind.ARROW, color, color, 0, 0);
    }

    /** Dashes. The 16 bits of the pattern are spread over each {@code dashLength}; those that are 0 are gaps. */
    public static PolylineMaterial dash(Color color, Color gapColor, double dashLength, int dashPattern) {
        return new PolylineMaterial(Kind.DASH, color, gapColor, Math.max(dashLength, 1), dashPattern & 0xFFFF);
    }

    @SuppressWarnings("EnumOrdinal")
    int kindCode() {
        return kind.ordinal();
    }

    @Override
    public boolean equals(Object other) {
        return other instanceof PolylineMaterial that
                && kind == that.kind
                && color.equals(that.color)
                && secondColor.equals(that.secondColor)
                && Double.compare(firstParameter, that.firstParameter) == 0
                && Double.compare(secondParameter, that.secondParameter) == 0;
    }

    @Override
    public int hashCode() {
        return Objects.hash(kind, color, secondColor, firstParameter, secondParameter);
    }
}
