package dev.orrery.render.scene;

import dev.orrery.geo.Cartesian2;
import dev.orrery.graphics.Color;
import dev.orrery.graphics.StripeOrientation;
import dev.orrery.render.Image;
import dev.orrery.render.internal.gl.ShaderProgram;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** A pattern laid over a surface or a line by its texture coordinates. Immutable. */
public final class Material {
    /** Named as in {@code surface-material.glsl}. */
    private enum Kind {
        COLOR,
        IMAGE,
        CHECKERBOARD,
        STRIPE,
        GRID
    }

    /** The uniforms of {@code surface-material.glsl}. A pattern's own coordinates are {@code st * repeat - offset}. */
    private record Pattern(Color color, Color secondColor, Cartesian2 repeat, Cartesian2 offset, Cartesian2 thickness) {
        Pattern(Color color, Color secondColor, Cartesian2 repeat) {
            this(color, secondColor, repeat, Cartesian2.ZERO, Cartesian2.ZERO);
        }
    }

    private final Kind kind;
    private final Pattern pattern;
    private final @Nullable Image image;
    private final boolean transparentImage;

    private Material(Kind kind, Pattern pattern, @Nullable Image image, boolean transparentImage) {
        this.kind = kind;
        this.pattern = pattern;
        this.image = image;
        this.transparentImage = transparentImage;
    }

    private Material(Kind kind, Pattern pattern) {
        this(kind, pattern, null, false);
    }

    public static Material color(Color color) {
        return new Material(Kind.COLOR, new Pattern(color, color, Cartesian2.ZERO));
    }

    /** One copy of an image, with holes where it is more than half transparent. */
    public static Material image(Image image) {
        return image(image, new Cartesian2(1, 1), Color.WHITE, false);
    }

    /**
     * Copies of an image, multiplied by a colour.
     *
     * @param transparent whether to blend by the image's alpha, which needs sorting, rather than cut holes by it
     */
    public static Material image(Image image, Cartesian2 repeat, Color color, boolean transparent) {
        return new Material(Kind.IMAGE, new Pattern(color, color, repeat), image, transparent);
    }

    /** So many squares along s and t, with an even one at the origin. */
    public static Material checkerboard(Color evenColor, Color oddColor, Cartesian2 repeat) {
        return new Material(Kind.CHECKERBOARD, new Pattern(evenColor, oddColor, repeat));
    }

    /** So many stripes of both colours together, with an even one starting at {@code offset}. */
    public static Material stripe(
            Color evenColor, Color oddColor, StripeOrientation orientation, double repeat, double offset) {
        Cartesian2 across =
                orientation == StripeOrientation.HORIZONTAL ? new Cartesian2(0, repeat) : new Cartesian2(repeat, 0);
        return new Material(
                Kind.STRIPE,
                new Pattern(evenColor, oddColor, across, new Cartesian2(offset * repeat, 0), Cartesian2.ZERO));
    }

    /**
     * Lines over cells of the same colour.
     *
     * @param cellAlpha the opacity of the cells, as a share of the lines'
     * @param lineThickness the pixels from the middle of a line to where it has faded out
     * @param lineOffset how far the lines are shifted, in cells
     */
    public static Material grid(
            Color color, double cellAlpha, Cartesian2 lineCount, Cartesian2 lineThickness, Cartesian2 lineOffset) {
        return new Material(
                Kind.GRID, new Pattern(color, color.withAlpha(cellAlpha), lineCount, lineOffset, lineThickness));
    }

    boolean isTranslucent() {
        return transparentImage || pattern.color.alpha() < 1 || pattern.secondColor.alpha() < 1;
    }

    boolean needsSt() {
        return kind != Kind.COLOR;
    }

    @Nullable
    Image image() {
        return image;
    }

    String define() {
        return "MATERIAL " + kind;
    }

    void setUniforms(ShaderProgram program) {
        program.set("u_color", pattern.color)
                .set("u_secondColor", pattern.secondColor)
                .set("u_repeat", pattern.repeat.x(), pattern.repeat.y())
                .set("u_offset", pattern.offset.x(), pattern.offset.y())
                .set("u_thickness", pattern.thickness.x(), pattern.thickness.y())
                .setInt("u_cutOut", transparentImage ? 0 : 1);
    }

    /** Images are compared by identity. */
    @Override
    public boolean equals(Object other) {
        return other instanceof Material that
                && kind == that.kind
                && pattern.equals(that.pattern)
                && Objects.equals(image, that.image)
                && transparentImage == that.transparentImage;
    }

    @Override
    public int hashCode() {
        return Objects.hash(kind, pattern, image, transparentImage);
    }
}
