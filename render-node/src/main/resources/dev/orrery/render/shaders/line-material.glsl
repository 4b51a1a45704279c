// For fragment shaders: colours a line made by line-extrusion.glsl. PolylineMaterial.java packs the arguments.
#include "fragment.glsl"

in vec2 v_linePixels;
in float v_lineAlong;
flat in float v_lineWidth;

const int LINE_COLOR = 0;
const int LINE_OUTLINE = 1;
const int LINE_GLOW = 2;
const int LINE_ARROW = 3;
const int LINE_DASH = 4;

// Pixels to the left of the middle.
float lineAcross() {
    return v_linePixels.x * gl_FragCoord.w;
}

// How much of this pixel a band of the given width covers.
float lineCoverage(float width) {
    return clamp(0.5 * width + 0.5 - abs(lineAcross()), 0.0, min(width, 1.0));
}

// Texture coordinates, for surface materials on a line: s along it, t across.
vec2 lineSt() {
    return vec2(v_lineAlong, 0.5 + lineAcross() / v_lineWidth);
}

// Slightly nearer than the line really is, so that it wins against a surface that it lies on.
float lineDepth() {
    return min(1.0, fragmentDepth() * (1.0 + metresPerPixel()));
}

// Mixes two colours of straight alpha without a transparent one tinting the other.
vec4 mixStraight(vec4 from, vec4 to, float fraction) {
    vec4 mixed = mix(vec4(from.rgb * from.a, from.a), vec4(to.rgb * to.a, to.a), fraction);
    return vec4(mixed.rgb / max(mixed.a, 1e-6), mixed.a);
}

vec4 glowingLine(vec4 color, float power, float taper) {
    float narrowing = taper < 1.0 ? min(1.0, taper * v_lineAlong / max(1.0 - v_lineAlong, 1e-3)) : 1.0;
    float outward = max(2.0 * abs(lineAcross()), min(1.0, 0.25 * v_lineWidth)) / v_lineWidth;  // or the core would sparkle
    float brightness = 2.0 * power * narrowing * max(1.0 / outward - 1.0, 0.0);
    return vec4(mix(color.rgb, vec3(1.0), clamp(brightness - 1.0, 0.0, 1.0)), color.a * min(brightness, 1.0));
}

float arrowWidth(float pixelsToTip) {
    float head = max(10.0 * u_pixelRatio, 0.6 * v_lineWidth);
    return v_lineWidth * (pixelsToTip < head ? pixelsToTip / head : 0.32);
}

float dashAt(float run, float period, int pattern) {
    return float((pattern >> (int(floor(16.0 * run / period)) & 15)) & 1);
}

// The colour of this fragment, soft edge included. Call it outside any branch: it takes derivatives.
vec4 lineColor(int kind, vec4 color, vec4 secondColor, vec2 parameters) {
    float alongPerPixel = length(vec2(dFdx(v_lineAlong), dFdy(v_lineAlong)));
    float width = v_lineWidth;
    if (kind == LINE_OUTLINE) {
        color = mixStraight(secondColor, color, lineCoverage(max(width - parameters.x * u_pixelRatio, 0.0)));
    } else if (kind == LINE_GLOW) {
        color = glowingLine(color, parameters.x, parameters.y);
    } else if (kind == LINE_ARROW) {
        width = arrowWidth(max(1.0 - v_lineAlong, 0.0) / max(alongPerPixel, 1e-12));
    } else if (kind == LINE_DASH) {
        float run = v_linePixels.y * gl_FragCoord.w;
        float period = parameters.x * u_pixelRatio;
        int pattern = int(parameters.y + 0.5);
        float on = 0.5 * (dashAt(run - 0.25, period, pattern) + dashAt(run + 0.25, period, pattern));
        color = mixStraight(secondColor, color, on);
    }
#ifdef PICK
    return vec4(color.rgb, color.a * step(abs(lineAcross()), 0.5 * max(width, 1.0)));
#else
    return vec4(color.rgb, color.a * lineCoverage(width));
#endif
}
