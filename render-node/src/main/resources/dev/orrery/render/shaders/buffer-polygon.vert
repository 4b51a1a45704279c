// The polygons of a BufferPolygonCollection, for primitive.frag.
#include "view.glsl"
#include "ground.glsl"

layout(location = 0) in vec3 a_high;
layout(location = 1) in vec3 a_low;
layout(location = 2) in float a_polygon;

uniform samplerBuffer u_colors;

flat out int v_instance;
out vec4 v_color;
out vec3 v_eye;
out vec3 v_normal;
out vec2 v_st;

void main() {
    v_instance = int(a_polygon);
    v_color = texelFetch(u_colors, v_instance);
    v_eye = relativeToEye(a_high, a_low);
    v_normal = upAt(v_eye);
    v_st = vec2(0.0);
    gl_Position = eyeToClip(v_eye);
}
