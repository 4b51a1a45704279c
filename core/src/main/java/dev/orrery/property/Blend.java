package dev.orrery.property;

import org.joml.Quaterniond;
import org.joml.Vector3d;

/** The space in which the samples of a window are interpolated, and the way there and back. */
enum Blend {
    COMPONENTS,
    ANGLE {
        @Override
        void flatten(double[] rows, int count, int width, double[] base) {
            for (int at = width; at < count * width; at += width) {
                rows[at] = rows[at - width] + Math.IEEEremainder(rows[at] - rows[at - width], TURN);
            }
        }

        @Override
        void restore(double[] value, double[] base) {
            double wrapped = value[0] - TURN * Math.floor(value[0] / TURN);
            value[0] = wrapped < 0 || wrapped >= TURN ? 0 : wrapped;
        }
    },
    /** Each quaternion becomes the rotation vector that leads to it from the window's last one. */
    ROTATION {
        @Override
        void flatten(double[] rows, int count, int width, double[] base) {
            System.arraycopy(rows, (count - 1) * width, base, 0, 4);
            Quaterniond turn = new Quaterniond();
            for (int at = 0; at < count * width; at += width) {
                turn.set(rows[at], rows[at + 1], rows[at + 2], rows[at + 3]).mul(-base[0], -base[1], -base[2], base[3]);
                double sine = Vector3d.length(turn.x, turn.y, turn.z);
                // atan2 keeps small turns, which acos would round away. The sign picks the short way.
                double scale = sine == 0 ? 0 : Math.copySign(2 * Math.atan2(sine, Math.abs(turn.w)) / sine, turn.w);
                rows[at] = turn.x * scale;
                rows[at + 1] = turn.y * scale;
                rows[at + 2] = turn.z * scale;
                rows[at + 3] = 0;
            }
        }

        @Override
        void restore(double[] value, double[] base) {
            double angle = Vector3d.length(value[0], value[1], value[2]);
            double scale = angle == 0 ? 0 : Math.sin(angle / 2) / angle;
            Quaterniond result = new Quaterniond(
                            value[0] * scale, value[1] * scale, value[2] * scale, Math.cos(angle / 2))
                    .mul(base[0], base[1], base[2], base[3]);
            value[0] = result.x;
            value[1] = result.y;
            value[2] = result.z;
            value[3] = result.w;
        }
    };

    private static final double TURN = 2 * Math.PI;

    /** Rewrites a window so that it can be interpolated by component, keeping in {@code base} what undoes that. */
    void flatten(double[] rows, int count, int width, double[] base) {}

    void restore(double[] value, double[] base) {}
}
