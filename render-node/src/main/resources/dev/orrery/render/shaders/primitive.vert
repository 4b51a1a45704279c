// The triangles, lines or points of a Primitive. PrimitiveMesh.java packs the vertices, and InstanceTable.java the table.
#include "view.glsl"
#include "line-extrusion.glsl"
#include "ground.glsl"

layout(location = 0) in vec3 a_high;
layout(location = 1) in vec3 a_low;
layout(location = 2) in float a_instance;
layout(location = 3) in vec3 a_normal;
layout(location = 4) in vec2 a_st;  // for lines, how far along this end and the other are
layout(location = 5) in vec4 a_color;
layout(location = 6) in vec3 a_toOther;
layout(location = 7) in vec3 a_toBeyond;

uniform samplerBuffer u_instances;
uniform int u_colorTexel;

// When all instances have one mesh, OpenGL repeats it, and this lists the instances to draw.
uniform isamplerBuffer u_order;
uniform int u_firstInOrder;

flat out int v_instance;
out vec4 v_color;
out vec3 v_eye;
out vec3 v_normal;
out vec2 v_st;

vec3 unfoldOctahedron(vec2 folded) {
    vec2 flattened = 2.0 * folded - 1.0;
    float z = 1.0 - abs(flattened.x) - abs(flattened.y);
    return vec3(flattened - sign(flattened) * max(-z, 0.0), z);
}

void main() {
#ifdef SHARED_MESH
    v_instance = texelFetch(u_order, u_firstInOrder + gl_InstanceID).r;
#else
    v_instance = int(a_instance);
#endif
    int row = 6 * v_instance;
    vec4 x = texelFetch(u_instances, row + 2);
    vec4 y = texelFetch(u_instances, row + 3);
    vec4 z = texelFetch(u_instances, row + 4);
    vec4 lowAndWidth = texelFetch(u_instances, row + 5);
    mat3 linear = mat3(x.xyz, y.xyz, z.xyz);
    vec3 high = linear * a_high + (vec3(x.w, y.w, z.w) - u_eyeHigh);
    v_eye = u_modelToEye * (high + (linear * a_low + (lowAndWidth.xyz - u_eyeLow)));

    v_color = texelFetch(u_instances, row + u_colorTexel);
#ifdef VERTEX_COLORS
    v_color *= a_color;
#endif
    v_st = a_st;

#ifdef ELLIPSOID_NORMALS
    v_normal = upAt(v_eye);
#else
#ifdef FOLDED_NORMALS
    vec3 normal = unfoldOctahedron(a_normal.xy);
#else
    vec3 normal = a_normal;
#endif
    // The cofactors turn normals even when a scale is zero. Scaled down first, so that their squares fit in a float.
    mat3 unit = linear / max(length(x.xyz) + length(y.xyz) + length(z.xyz), 1e-18);
    mat3 cofactors = mat3(cross(unit[1], unit[2]), cross(unit[2], unit[0]), cross(unit[0], unit[1]));
    normal = u_normalToEye * (cofactors * normal) * (determinant(unit) < 0.0 ? -1.0 : 1.0);
    v_normal = normal / max(length(normal), 1e-18);
#endif

#ifdef LINES
    mat3 toEye = u_modelToEye * linear;
    bool atEnd = (gl_VertexID & 2) != 0;
    float side = (gl_VertexID & 1) == 0 ? 1.0 : -1.0;
    float width = lowAndWidth.w;
#ifndef SOFT_EDGES
    width -= 1.0 / u_pixelRatio;  // takes back the pixel that extrudeLine adds for them
#endif
    gl_Position = extrudeLine(v_eye, v_eye + toEye * a_toOther, v_eye + toEye * a_toBeyond, atEnd, side, width, a_st);
#else
    gl_Position = eyeToClip(v_eye);
#endif
#ifdef POINTS
    gl_PointSize = lowAndWidth.w * u_pixelRatio;
#endif
}
