package dev.orrery.render.scene;

import dev.orrery.geo.Cartesian2;
import dev.orrery.graphics.Color;
import dev.orrery.graphics.LabelStyle;
import dev.orrery.graphics.VerticalOrigin;
import dev.orrery.render.Image;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** One or more lines of text. At first it is empty, 30 pixels high, and filled in white. */
public final class Label extends Sprite {
    private static final int MAXIMUM_LENGTH = 4096;

    /** Farther inside or outside than any pixel of a glyph can be. */
    private static final double UNBOUNDED = 1e6;

    private final Atlas atlas;
    private String text = "";
    private Font font = Font.ofSize(30);
    private TextLayout layout = TextLayout.EMPTY;
    private LabelStyle style = LabelStyle.FILL;
    private Color fillColor = Color.WHITE;
    private Color outlineColor = Color.BLACK;
    private double outlineWidth = 1;
    private @Nullable Color backgroundColor;
    private Cartesian2 padding = Cartesian2.ZERO;

    Label(LabelCollection collection, Object id, Atlas atlas) {
        super(collection, id);
        this.atlas = atlas;
    }

    /**
     * Sets the text, in which a line break starts a new line.
     *
     * @throws IllegalArgumentException if it is longer than 4096 characters
     */
    public void setText(String text) {
        if (text.length() > MAXIMUM_LENGTH) {
            throw new IllegalArgumentException(
                    "the text has " + text.length() + " characters, and a label's limit is " + MAXIMUM_LENGTH);
        }
        typeset(text, font);
    }

    public void setFont(Font font) {
        typeset(text, font);
    }

    public void setStyle(LabelStyle style) {
        this.style = style;
    }

    public void setFillColor(Color color) {
        fillColor = color;
    }

    /** The stroke that the outlined styles draw along each letter's edge. It reaches out a fifth of an em at most. */
    public void setOutline(Color color, double widthInPixels) {
        outlineColor = color;
        outlineWidth = Math.max(widthInPixels, 0);
    }

    /** Puts a box of a colour behind the text, or with null takes it away. The origin then refers to the box. */
    public void setBackground(@Nullable Color color, Cartesian2 paddingInPixels) {
        backgroundColor = color;
        padding = color == null ? Cartesian2.ZERO : paddingInPixels;
    }

    @Override
    double extent(Placement placement) {
        return scale * placement.scale * (boxWidth() + boxHeight());
    }

    /** Takes the room that the label needs, if that is free. One that cannot be seen needs none. */
    boolean claim(ScreenSpace space, Placement placement) {
        double zoom = scale * placement.scale;
        return layout.lines().isEmpty()
                || space.claim(
                        left(placement), anchorY(placement) - below(zoom), zoom * boxWidth(), zoom * boxHeight());
    }

    private double left(Placement placement) {
        return anchorX(placement) - shareToLeft() * scale * placement.scale * boxWidth();
    }

    /** From the bottom of the box up to the anchor. */
    private double below(double zoom) {
        return verticalOrigin == VerticalOrigin.BASELINE ? lastBaseline(zoom) : shareBelow() * zoom * boxHeight();
    }

    private double lastBaseline(double zoom) {
        return zoom * padding.y() + zoom * font.sizeInPixels() * Typeface.DESCENT;
    }

    void write(SpriteBatch batch, Placement placement, int pickIndex) {
        if (layout.lines().isEmpty()) {
            return;
        }
        double zoom = scale * placement.scale;
        double em = zoom * font.sizeInPixels();
        double lastBaseline = lastBaseline(zoom);
        double left = left(placement);
        // A baseline on a whole pixel keeps small letters crisp.
        double baseline = Math.rint(anchorY(placement) - below(zoom) + lastBaseline);
        if (backgroundColor != null) {
            batch.transform.identity();
            batch.setPaint(
                    Layer.LABEL_BACKGROUND.raise(placement.depth),
                    Staging.pack(backgroundColor, placement.opacity),
                    pickIndex);
            batch.setBand(0, -UNBOUNDED, UNBOUNDED);
            batch.add(
                    Math.rint(left),
                    Math.rint(baseline - lastBaseline),
                    Math.rint(zoom * boxWidth()),
                    Math.rint(zoom * boxHeight()));
        }

        batch.transform.translation(left + zoom * padding.x(), baseline).scale(em);
        double depth = placement.depthOfLetters(left, baseline - lastBaseline, zoom * boxWidth(), zoom * boxHeight());
        double spread = em * DistanceField.SPREAD / Typeface.RESOLUTION;
        if (style != LabelStyle.FILL) {
            double reach = Math.min(zoom * outlineWidth / 2, spread - 0.5);
            boolean hollow = style == LabelStyle.OUTLINE || fillColor.alpha() < 1;
            batch.setPaint(Layer.LABEL_OUTLINE.raise(depth), Staging.pack(outlineColor, placement.opacity), pickIndex);
            batch.setBand(2 * spread, -reach, hollow ? reach : UNBOUNDED);
            writeLetters(batch);
        }
        if (style != LabelStyle.OUTLINE) {
            batch.setPaint(Layer.LABEL_FILL.raise(depth), Staging.pack(fillColor, placement.opacity), pickIndex);
            // A touch bolder, as thin strokes lose weight in blending; but tiny text must not fill its quads.
            batch.setBand(2 * spread, Math.max(-0.15, 0.5 - spread), UNBOUNDED);
            writeLetters(batch);
        }
    }

    private void writeLetters(SpriteBatch batch) {
        List<TextLayout.Line> lines = layout.lines();
        for (int row = 0; row < lines.size(); row++) {
            TextLayout.Line line = lines.get(row);
            double x = shareToLeft() * (layout.width() - line.width());
            double y = (lines.size() - 1 - row) * TextLayout.LINE_HEIGHT;
            for (int i = 0; i < line.letters().size(); i++) {
                TextLayout.Letter letter = line.letters().get(i);
                Image field = letter.region().image;
                batch.setTexels(letter.region().x, letter.region().y, field.width(), field.height());
                batch.add(
                        x + letter.left(),
                        y + letter.bottom(),
                        (double) field.width() / Typeface.RESOLUTION,
                        (double) field.height() / Typeface.RESOLUTION);
            }
        }
    }

    private void typeset(String newText, Font newFont) {
        if (!newText.equals(text) || !newFont.equals(font)) {
            TextLayout previous = layout;
            layout = newText.isEmpty() ? TextLayout.EMPTY : TextLayout.of(newText, Typeface.of(newFont), atlas);
            previous.release(atlas);
            text = newText;
            font = newFont;
        }
    }

    private double boxWidth() {
        return font.sizeInPixels() * layout.width() + 2 * padding.x();
    }

    private double boxHeight() {
        return font.sizeInPixels() * layout.height() + 2 * padding.y();
    }
}
