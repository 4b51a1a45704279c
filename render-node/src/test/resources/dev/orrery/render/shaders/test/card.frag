#include "fragment.glsl"

uniform vec4 u_color;

void main() {
    writeFragment(u_color, 0);
}
