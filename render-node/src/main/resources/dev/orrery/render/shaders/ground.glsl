// Where the ellipsoid is, for either stage.
#include "view.glsl"

uniform vec3 u_camera;       // Earth-fixed
uniform vec3 u_axisStretch;  // turns the ellipsoid into a sphere

// Which way is up at a position; both are in eye space.
vec3 upAt(vec3 eye) {
    return u_fixedToEye * normalize((u_camera + eye * u_fixedToEye) * u_axisStretch * u_axisStretch);
}

// Just in front of the depth that the globe has at a pixel, which is that of the middle of the ray's way through it.
float depthOverGlobe(vec2 window) {
    vec3 ray = u_axisStretch * (vec3((2.0 * window / u_viewport - 1.0) / u_projection, -1.0) * u_fixedToEye);
    return 1.001 * u_near * dot(ray, ray) / -dot(u_axisStretch * u_camera, ray);
}
