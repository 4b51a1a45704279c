#include "view.glsl"

layout(location = 0) in vec3 high;
layout(location = 1) in vec3 low;

void main() {
    gl_Position = eyeToClip(relativeToEye(high, low));
}
