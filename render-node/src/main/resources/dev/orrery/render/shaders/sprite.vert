#include "view.glsl"

layout(location = 0) in vec3 place;  // window x and y, and depth
layout(location = 1) in vec2 texel;
layout(location = 2) in vec4 color;
layout(location = 3) in vec3 shape;
layout(location = 4) in float index;

out vec2 v_texel;
flat out float v_depth;
flat out vec4 v_color;
flat out vec3 v_shape;
flat out int v_index;

void main() {
    v_texel = texel;
    v_depth = place.z;
    v_color = color;
    v_shape = shape;
    v_index = int(index);
    gl_Position = windowToClip(place.xy, 1.0);
}
