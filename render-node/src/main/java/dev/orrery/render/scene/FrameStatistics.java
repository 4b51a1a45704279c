package dev.orrery.render.scene;

/**
 * What the last frame cost.
 *
 * @param drawCalls those of the drawables; the globe takes one more whenever the camera has moved
 * @param culledCommands commands that were outside the picture or behind the globe
 * @param complete false if a drawable was not ready, so that another frame would show more
 */
public record FrameStatistics(int drawCalls, int culledCommands, boolean complete) {}
