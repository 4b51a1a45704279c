package dev.orrery.graphics;

/** A part of an image, in pixels from its bottom left corner. */
public record BoundingRectangle(double x, double y, double width, double height) {}
