package dev.orrery.render.scene;

/** What lies on top where markers share a position, whichever is drawn first. */
enum Layer {
    LABEL_BACKGROUND(0),
    BILLBOARD(1),
    POINT(2),
    LABEL_OUTLINE(3),
    LABEL_FILL(4);

    /** A few times the precision of a float. */
    private static final double STEP = 4e-7;

    private final int level;

    Layer(int level) {
        this.level = level;
    }

    float raise(double depth) {
        return (float) (depth * (1 + level * STEP));
    }
}
