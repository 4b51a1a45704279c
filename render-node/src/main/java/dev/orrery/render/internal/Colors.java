package dev.orrery.render.internal;

import dev.orrery.graphics.Color;

/** Rounds colours to a byte for each component. */
public final class Colors {
    private Colors() {}

    /** As {@code 0xRRGGBBAA}, with its alpha multiplied by an opacity. */
    public static int rgba(Color color, double opacity) {
        return toByte(color.red()) << 24
                | toByte(color.green()) << 16
                | toByte(color.blue()) << 8
                | toByte(color.alpha() * opacity);
    }

    private static int toByte(double fraction) {
        return Math.max(0, Math.min(255, (int) (255 * fraction + 0.5)));
    }
}
