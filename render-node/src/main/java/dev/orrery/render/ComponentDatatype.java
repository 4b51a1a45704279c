package dev.orrery.render;

/** How each number of a vertex attribute is stored. */
public enum ComponentDatatype {
    BYTE(1),
    UNSIGNED_BYTE(1),
    SHORT(2),
    UNSIGNED_SHORT(2),
    INT(4),
    UNSIGNED_INT(4),
    FLOAT(4),
    DOUBLE(8);

    private final int sizeInBytes;

    ComponentDatatype(int sizeInBytes) {
        this.sizeInBytes = sizeInBytes;
    }

    public int sizeInBytes() {
        return sizeInBytes;
    }
}
