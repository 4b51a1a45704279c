package dev.orrery.render.gl;

import java.nio.ByteBuffer;
import org.lwjgl.opengl.GL33C;

/** The type of each number in a vertex attribute. Shaders see all of them as floats. */
public enum ComponentDatatype {
    BYTE(GL33C.GL_BYTE, 1),
    UNSIGNED_BYTE(GL33C.GL_UNSIGNED_BYTE, 1),
    SHORT(GL33C.GL_SHORT, 2),
    UNSIGNED_SHORT(GL33C.GL_UNSIGNED_SHORT, 2),
    INT(GL33C.GL_INT, 4),
    UNSIGNED_INT(GL33C.GL_UNSIGNED_INT, 4),
    FLOAT(GL33C.GL_FLOAT, 4),
    DOUBLE(GL33C.GL_DOUBLE, 8);

    final int code;
    private final int sizeInBytes;

    ComponentDatatype(int code, int sizeInBytes) {
        this.code = code;
        this.sizeInBytes = sizeInBytes;
    }

    public int sizeInBytes() {
        return sizeInBytes;
    }

    ByteBuffer put(ByteBuffer destination, int offset, double value) {
        return switch (this) {
            case BYTE, UNSIGNED_BYTE -> destination.put(offset, (byte) (int) value);
            case SHORT, UNSIGNED_SHORT -> destination.putShort(offset, (short) (int) value);
            case INT, UNSIGNED_INT -> destination.putInt(offset, (int) (long) value);
            case FLOAT -> destination.putFloat(offset, (float) value);
            case DOUBLE -> destination.putDouble(offset, value);
        };
    }
}
