// Has no attributes: vertex 4n + c is corner c of the segment from point n to point n + 1.
#include "line-extrusion.glsl"

uniform samplerBuffer u_points;  // two texels each: eye position and fraction along; line, has previous, has next
uniform samplerBuffer u_lines;   // three texels each: colour; second colour; kind, two parameters, width

flat out int v_line;
flat out vec4 v_color;
flat out vec4 v_secondColor;
flat out vec3 v_material;

void main() {
    bool atEnd = (gl_VertexID & 2) != 0;
    int start = gl_VertexID >> 2;
    int point = atEnd ? start + 1 : start;
    int outward = atEnd ? 1 : -1;
    vec4 here = texelFetch(u_points, 2 * point);
    vec4 links = texelFetch(u_points, 2 * point + 1);
    vec4 other = texelFetch(u_points, 2 * (point - outward));
    bool continues = (atEnd ? links.z : links.y) > 0.0;
    vec3 beyond = texelFetch(u_points, 2 * (continues ? point + outward : point)).xyz;

    v_line = int(links.x);
    v_color = texelFetch(u_lines, 3 * v_line);
    v_secondColor = texelFetch(u_lines, 3 * v_line + 1);
    vec4 style = texelFetch(u_lines, 3 * v_line + 2);
    v_material = style.xyz;

    float side = (gl_VertexID & 1) == 0 ? 1.0 : -1.0;
    gl_Position = extrudeLine(here.xyz, other.xyz, beyond, atEnd, side, style.w, vec2(here.w, other.w));
    if ((atEnd ? links.y : links.z) == 0.0) {
        gl_Position = vec4(0.0, 0.0, -2.0, 1.0);  // the gap between one line and the next
    }
}
