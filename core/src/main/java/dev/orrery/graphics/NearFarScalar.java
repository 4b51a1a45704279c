package dev.orrery.graphics;

/** A factor that goes from one value to another between two distances from the camera, and is held outside them. */
public record NearFarScalar(double near, double nearValue, double far, double farValue) {}
