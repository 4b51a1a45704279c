// For vertex shaders: makes each segment of a line a quad of any width in pixels. Pairs with line-material.glsl.
#include "view.glsl"

// Pixels to the left of the middle, and along the line from an arbitrary origin. Both are multiplied by w, to undo
// perspective correction: Mesa interpolates `noperspective` values wrongly in triangles that it has clipped.
out vec2 v_linePixels;
out float v_lineAlong;
flat out float v_lineWidth;

// Moves a point along its segment until it is in front of the camera, and returns the fraction moved.
float clipToFront(inout vec3 point, vec3 toward) {
    // Further out than the near plane for long segments, whose floats could not tell so small a distance from zero.
    float front = max(1.01 * u_near, 1e-5 * min(length(point), length(toward)));
    if (-point.z >= front || -toward.z <= front) {
        return 0.0;
    }
    float fraction = (front + point.z) / (point.z - toward.z);
    float remainder = (front + toward.z) / (toward.z - point.z);  // 1 - fraction, but precise when it is small
    point = vec3(remainder * point.xy + fraction * toward.xy, -front);
    return fraction;
}

// The value of gl_Position for one of a segment's four corners. Positions are in eye space.
//   here    this corner's end of the segment
//   other   its other end
//   beyond  the line's next point past `here`, away from `other`; `here` again where the line stops
//   atEnd   whether `here` comes after `other` along the line
//   side    1 for the left, -1 for the right
//   width   in pixels, before the pixel ratio
//   along   how far along the whole line `here` (x) and `other` (y) are, from 0 to 1
vec4 extrudeLine(vec3 here, vec3 other, vec3 beyond, bool atEnd, float side, float width, vec2 along) {
    float clipped = clipToFront(here, other);
    clipToFront(other, here);
    v_lineAlong = mix(along.x, along.y, clipped);
    v_lineWidth = width * u_pixelRatio;
    v_linePixels = vec2(0.0);
    if (-here.z < u_near || -other.z < u_near) {
        return vec4(0.0, 0.0, -2.0, 1.0);  // all four corners agree, so the segment vanishes
    }

    float order = atEnd ? -1.0 : 1.0;
    vec2 window = eyeToWindow(here);
    vec2 run = order * (eyeToWindow(other) - window);
    vec2 forward = dot(run, run) > 1e-8 ? normalize(run) : vec2(1.0, 0.0);
    vec2 left = vec2(-forward.y, forward.x);

    clipToFront(beyond, here);
    vec2 next = order * (window - eyeToWindow(beyond));
    if (clipped == 0.0 && -beyond.z >= u_near && dot(next, next) > 1e-8) {
        next = normalize(next);
        float straightness = dot(forward, next);
        // A mitre would shoot far out at a hairpin, so there the two segments simply end square.
        if (straightness > -0.5) {
            left = (left + vec2(-next.y, next.x)) / (1.0 + straightness);
        }
    }

    // Dashes are measured along the nearest compass direction, which neighbouring segments nearly always share.
    vec2 compass = normalize(sign(forward) * step(0.3827, abs(forward)));
    float across = side * (0.5 * v_lineWidth + 0.5);  // half a pixel more, for the soft edge
    v_linePixels = vec2(across, dot(window, compass)) * -here.z;
    return windowToClip(window + left * across, -here.z);
}
