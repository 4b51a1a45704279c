package dev.orrery.render.viewer.internal;

import static org.lwjgl.nanovg.NanoVG.*;

import dev.orrery.render.internal.gl.Context;
import dev.orrery.render.internal.gl.ForeignDrawing;
import org.lwjgl.nanovg.NVGColor;
import org.lwjgl.nanovg.NanoVGGL3;
import org.lwjgl.opengl.GL33C;
import org.lwjgl.system.MemoryUtil;

/**
 * Draws flat shapes into the bound framebuffer, in the pixels of an ordinary screen. Colours are {@code 0xAARRGGBB}. It
 * fills only convex shapes, since NanoVG needs a stencil buffer for others.
 */
public final class Canvas implements AutoCloseable {
    private final Context context;
    private final NVGColor color = NVGColor.create();
    private final Lettering lettering;
    private long vg;
    private int frameWidth;
    private int frameHeight;
    private double ratio = 1;

    public Canvas(Context context) {
        this.context = context;
        ForeignDrawing.run(context, () -> vg = NanoVGGL3.nvgCreate(NanoVGGL3.NVG_ANTIALIAS));
        if (vg == MemoryUtil.NULL) {
            throw new IllegalStateException("the driver cannot compile the shaders of the panels");
        }
        lettering = new Lettering(vg, this);
    }

    public Lettering lettering() {
        return lettering;
    }

    /** All drawing must happen within this. The size is in the framebuffer's own pixels. */
    public void frame(int width, int height, double pixelRatio, Runnable drawing) {
        frameWidth = width;
        frameHeight = height;
        ratio = pixelRatio;
        ForeignDrawing.run(context, () -> {
            begin();
            drawing.run();
            nvgEndFrame(vg);
        });
    }

    public void clipped(Box box, Runnable drawing) {
        nvgSave(vg);
        nvgIntersectScissor(vg, (float) box.x(), (float) box.y(), (float) box.width(), (float) box.height());
        drawing.run();
        nvgRestore(vg);
    }

    /** Draws with the origin moved to a place, and the axes turned clockwise by radians. */
    public void at(double x, double y, double angle, Runnable drawing) {
        nvgSave(vg);
        nvgTranslate(vg, (float) x, (float) y);
        nvgRotate(vg, (float) angle);
        drawing.run();
        nvgRestore(vg);
    }

    public void fill(Box box, double radius, int argb) {
        rectangle(box, radius);
        fill(argb);
    }

    /**
     * Fills a large box with an opaque colour, outside any clipping or turning. It clears the pixels, since a software
     * renderer takes as long to run NanoVG's shader over the panels as to draw the globe.
     */
    public void slab(Box box, double wantedRadius, int rgb) {
        double radius = Math.min(wantedRadius, Math.min(box.width(), box.height()) / 2);
        for (int corner = 0; corner < 4 && radius > 0; corner++) {
            Box centres = box.inset(radius, radius);
            disc(
                    corner < 2 ? centres.x() : centres.right(),
                    corner % 2 == 0 ? centres.y() : centres.bottom(),
                    radius,
                    rgb);
        }
        nvgEndFrame(vg);
        GL33C.glEnable(GL33C.GL_SCISSOR_TEST);
        GL33C.glClearColor((rgb >> 16 & 0xFF) / 255f, (rgb >> 8 & 0xFF) / 255f, (rgb & 0xFF) / 255f, 1);
        clear(box.inset(0, radius));
        if (radius > 0) {
            clear(box.inset(radius, 0).row(box.y(), radius));
            clear(box.inset(radius, 0).row(box.bottom() - radius, radius));
        }
        GL33C.glDisable(GL33C.GL_SCISSOR_TEST);
        begin();
    }

    /** A line just inside the box. */
    public void outline(Box box, double radius, double width, int argb) {
        rectangle(box.inset(width / 2, width / 2), radius);
        stroke(width, argb);
    }

    public void disc(double x, double y, double radius, int argb) {
        nvgBeginPath(vg);
        nvgCircle(vg, (float) x, (float) y, (float) radius);
        fill(argb);
    }

    public void ring(double x, double y, double radius, double width, int argb) {
        nvgBeginPath(vg);
        nvgCircle(vg, (float) x, (float) y, (float) radius);
        stroke(width, argb);
    }

    /** Through points given as x and y in turn. A NaN makes a gap. */
    public void line(double width, int argb, double... points) {
        trace(points);
        stroke(width, argb);
    }

    public void convex(int argb, double... points) {
        trace(points);
        nvgClosePath(vg);
        fill(argb);
    }

    @Override
    public void close() {
        if (vg != MemoryUtil.NULL) {
            ForeignDrawing.run(context, () -> NanoVGGL3.nvgDelete(vg));
            vg = MemoryUtil.NULL;
        }
    }

    NVGColor color(int argb) {
        return nvgRGBA((byte) (argb >> 16), (byte) (argb >> 8), (byte) argb, (byte) (argb >>> 24), color);
    }

    private void begin() {
        nvgBeginFrame(vg, (float) (frameWidth / ratio), (float) (frameHeight / ratio), (float) ratio);
    }

    private void clear(Box box) {
        int left = pixel(box.x());
        int bottom = pixel(box.bottom());
        GL33C.glScissor(left, frameHeight - bottom, pixel(box.right()) - left, bottom - pixel(box.y()));
        GL33C.glClear(GL33C.GL_COLOR_BUFFER_BIT);
    }

    private int pixel(double coordinate) {
        return (int) Math.round(coordinate * ratio);
    }

    private void rectangle(Box box, double radius) {
        nvgBeginPath(vg);
        nvgRoundedRect(vg, (float) box.x(), (float) box.y(), (float) box.width(), (float) box.height(), (float) radius);
    }

    private void trace(double[] points) {
        nvgBeginPath(vg);
        boolean drawing = false;
        for (int i = 0; i < points.length; i += 2) {
            boolean real = Double.isFinite(points[i] + points[i + 1]);
            if (real && drawing) {
                nvgLineTo(vg, (float) points[i], (float) points[i + 1]);
            } else if (real) {
                nvgMoveTo(vg, (float) points[i], (float) points[i + 1]);
            }
            drawing = real;
        }
    }

    private void fill(int argb) {
        nvgFillColor(vg, color(argb));
        nvgFill(vg);
    }

    private void stroke(double width, int argb) {
        nvgLineCap(vg, NVG_ROUND);
        nvgLineJoin(vg, NVG_ROUND);
        nvgStrokeWidth(vg, (float) width);
        nvgStrokeColor(vg, color(argb));
        nvgStroke(vg);
    }
}
