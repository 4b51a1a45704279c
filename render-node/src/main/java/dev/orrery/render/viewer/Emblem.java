package dev.orrery.render.viewer;

import static org.joml.Math.clamp;

import dev.orrery.render.Image;
import dev.orrery.render.viewer.internal.Theme;

/** The window's icon: a planet, an orbit and a moon. */
final class Emblem {
    private static final int SIZE = 64;

    private Emblem() {}

    static Image draw() {
        int[] argb = new int[SIZE * SIZE];
        for (int i = 0; i < argb.length; i++) {
            int row = i / SIZE;
            double x = i % SIZE - 31.5;
            double y = row - 31.5;
            double fromPlanet = Math.hypot(x, y) - 15;
            double fromOrbit = Math.abs(Math.hypot(x, y) - 26) - 1.5;
            double fromMoon = Math.hypot(x - 18.4, y + 18.4) - 7;
            double nearest = Math.min(fromMoon, Math.min(fromPlanet, fromOrbit));
            int color = fromMoon < 0.5 ? Theme.WARNING : fromPlanet < 0.5 ? Theme.ACCENT : Theme.MUTED;
            argb[i] = (int) (255 * clamp(0, 1, 0.5 - nearest)) << 24 | (color & 0xFFFFFF);
        }
        return Image.of(SIZE, SIZE, argb);
    }
}
