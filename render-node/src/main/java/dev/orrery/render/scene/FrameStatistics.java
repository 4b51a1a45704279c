package dev.orrery.render.scene;

import java.util.Objects;

/** What the last frame cost. */
public final class FrameStatistics {
    private final int drawCalls;
    private final int culledDrawCalls;
    private final boolean complete;

    FrameStatistics(int drawCalls, int culledDrawCalls, boolean complete) {
        this.drawCalls = drawCalls;
        this.culledDrawCalls = culledDrawCalls;
        this.complete = complete;
    }

    /** Those of the drawables. The globe takes one more whenever the camera has moved. */
    public int drawCalls() {
        return drawCalls;
    }

    /** Draw calls that were saved, as they lay outside the picture or behind the globe. */
    public int culledDrawCalls() {
        return culledDrawCalls;
    }

    /** False if a drawable was not ready, so that another frame would show more. */
    public boolean isComplete() {
        return complete;
    }

    @Override
    public boolean equals(Object other) {
        return other instanceof FrameStatistics that
                && drawCalls == that.drawCalls
                && culledDrawCalls == that.culledDrawCalls
                && complete == that.complete;
    }

    @Override
    public int hashCode() {
        return Objects.hash(drawCalls, culledDrawCalls, complete);
    }

    @Override
    public String toString() {
        return "FrameStatistics[drawCalls=" + drawCalls + ", culledDrawCalls=" + culledDrawCalls + ", complete="
                + complete + "]";
    }
}
