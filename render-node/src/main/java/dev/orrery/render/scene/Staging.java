package dev.orrery.render.scene;

import dev.orrery.graphics.Color;
import dev.orrery.render.internal.Colors;
import dev.orrery.render.internal.gl.Buffer;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;

/** Bytes gathered for a buffer that is refilled every frame. It keeps its memory, so a steady frame allocates none. */
final class Staging {
    private ByteBuffer bytes = allocate(1024);

    /** The buffer to put into, with room for this many more bytes. */
    ByteBuffer reserve(int more) {
        if (bytes.remaining() < more) {
            bytes = allocate(Math.multiplyExact(2, bytes.position() + more)).put(bytes.flip());
        }
        return bytes;
    }

    /** Adds four floats, for an {@code RGBA32F} buffer texture. */
    void putTexel(double x, double y, double z, double w) {
        reserve(4 * Float.BYTES)
                .putFloat((float) x)
                .putFloat((float) y)
                .putFloat((float) z)
                .putFloat((float) w);
    }

    void putTexel(Color color) {
        putTexel(color.red(), color.green(), color.blue(), color.alpha());
    }

    void discard() {
        bytes.clear();
    }

    /** Uploads what has been gathered, and starts again. */
    void flushTo(Buffer buffer) {
        buffer.set(bytes.flip());
        bytes.clear();
    }

    /** A colour as the int whose bytes, in this machine's order, are red, green, blue and alpha. */
    static int pack(Color color, double opacity) {
        int rgba = Colors.rgba(color, opacity);
        return ByteOrder.nativeOrder() == ByteOrder.BIG_ENDIAN ? rgba : Integer.reverseBytes(rgba);
    }

    /** Makes an index buffer hold at least this many quads, each of four vertices in the order of a strip. */
    static void indexQuads(Buffer indices, int quads) {
        if (indices.sizeInBytes() < 6L * Integer.BYTES * quads) {
            int[] corners = {0, 1, 2, 2, 1, 3};
            int[] values = new int[Math.multiplyExact(2 * 6, quads)];
            for (int i = 0; i < values.length; i++) {
                values[i] = 4 * (i / 6) + corners[i % 6];
            }
            indices.set(values);
        }
    }

    private static ByteBuffer allocate(int size) {
        return ByteBuffer.allocateDirect(size).order(ByteOrder.nativeOrder());
    }
}
