// Billboards, or with TEXT the glyphs and backgrounds of labels. The atlas has premultiplied alpha.
#include "fragment.glsl"

in vec2 v_texel;
flat in float v_depth;
flat in vec4 v_color;
flat in vec3 v_shape;
flat in int v_index;

uniform sampler2D u_atlas;

void main() {
    vec4 texel = texture(u_atlas, v_texel / vec2(textureSize(u_atlas, 0)));
#ifdef TEXT
    // Alpha holds the distance into the glyph. The shape is its scale in pixels, and the band of it to paint.
    float inside = (texel.a - 0.5) * v_shape.x;
    float cover = clamp(inside - v_shape.y + 0.5, 0.0, 1.0) - clamp(inside - v_shape.z + 0.5, 0.0, 1.0);
    writeFragment(vec4(v_color.rgb, v_color.a * cover), v_index, v_depth);
#else
    writeFragment(v_color * vec4(texel.rgb / max(texel.a, 1e-6), texel.a), v_index, v_depth);
#endif
}
