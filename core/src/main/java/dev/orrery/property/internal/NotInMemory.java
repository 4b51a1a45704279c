package dev.orrery.property.internal;

/** A cursor has come to samples that are only in the store. Loading them moves every cursor, so the read starts again. */
public final class NotInMemory extends RuntimeException {
    private static final long serialVersionUID = 1;

    private final long time;

    NotInMemory(long time) {
        super(null, null, false, false);
        this.time = time;
    }

    public long time() {
        return time;
    }
}
