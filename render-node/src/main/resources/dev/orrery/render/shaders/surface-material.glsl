// For fragment shaders: the materials of Material.java. MATERIAL is defined as one of these.
#include "line-material.glsl"

#define COLOR 0
#define IMAGE 1
#define CHECKERBOARD 2
#define STRIPE 3
#define GRID 4

uniform vec4 u_color;
uniform vec4 u_secondColor;
uniform vec2 u_repeat;
uniform vec2 u_offset;
uniform vec2 u_thickness;
uniform sampler2D u_image;
uniform bool u_cutOut;

// The mean over this pixel of a wave that is 1 from 0 to 1, -1 from 1 to 2, and so on. Averaging by the wave's
// integral keeps edges smooth, and fades a pattern that is too fine to see into its mean colour.
vec2 squareWave(vec2 x, vec2 perPixel) {
    vec2 width = max(perPixel, 1e-4);
    x = mod(x, 2.0);
    return (abs(mod(x - 0.5 * width, 2.0) - 1.0) - abs(mod(x + 0.5 * width, 2.0) - 1.0)) / width;
}

// How much of this pixel is covered by lines at the whole numbers.
float gridCoverage(vec2 x) {
    vec2 perPixel = max(sqrt(dFdx(x) * dFdx(x) + dFdy(x) * dFdy(x)), 1e-9);
    vec2 width = max(2.0 * u_thickness * u_pixelRatio - 1.0, u_thickness);
    vec2 cover = clamp(0.5 * width + 0.5 - abs(x - round(x)) / perPixel, vec2(0.0), min(width, 1.0));
    cover = mix(cover, min(width * perPixel, 1.0), smoothstep(0.25, 0.5, perPixel));
    return 1.0 - (1.0 - cover.x) * (1.0 - cover.y);
}

// A pixel on the edge of a shape reaches past 0 or 1. Moved inside, it shows no fringe of the pattern's next copy.
vec2 keptInside(vec2 st) {
    vec2 margin = min(0.5 * fwidth(st), 0.5);
    vec2 inside = clamp(st, margin, 1.0 - margin);
    return mix(st, inside, lessThan(abs(st - inside), 3.0 * margin));
}

// The tint applies to the material's first colour.
vec4 materialColor(vec2 st, vec4 tint) {
    vec4 color = u_color * tint;
    vec2 x = st * u_repeat - u_offset;
    vec2 inside = keptInside(st) * u_repeat - u_offset;
#ifdef MATERIAL
#if MATERIAL == IMAGE
    vec4 texel = textureGrad(u_image, fract(inside), dFdx(x), dFdy(x));
    color *= vec4(texel.rgb, u_cutOut ? step(0.5, texel.a) : texel.a);
#elif MATERIAL == CHECKERBOARD
    vec2 wave = squareWave(inside, fwidth(x));
    color = mixStraight(u_secondColor, color, clamp(0.5 + 0.5 * wave.x * wave.y, 0.0, 1.0));
#elif MATERIAL == STRIPE
    float wave = squareWave(vec2(inside.x + inside.y), vec2(fwidth(x.x + x.y))).x;  // one of the two is constant
    color = mixStraight(u_secondColor, color, clamp(0.5 + 0.5 * wave, 0.0, 1.0));
#elif MATERIAL == GRID
    color.a *= mix(u_secondColor.a, 1.0, gridCoverage(x));
#endif
#endif
    return color;
}
