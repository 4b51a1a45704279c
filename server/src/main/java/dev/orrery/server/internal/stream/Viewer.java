package dev.orrery.server.internal.stream;

/** One subscription, and how far its keyframe has come. */
final class Viewer {
    final Outlet outlet;
    final long id;
    int nextSlot;
    boolean whole;
    boolean skipped;

    Viewer(Outlet outlet, long id) {
        this.outlet = outlet;
        this.id = id;
    }
}
