package dev.orrery.graphics;

/** The range of distances from the camera, in metres, within which something is drawn. */
public record DistanceDisplayCondition(double near, double far) {}
