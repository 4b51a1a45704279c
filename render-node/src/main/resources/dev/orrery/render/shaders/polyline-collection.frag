#include "line-material.glsl"

flat in int v_line;
flat in vec4 v_color;
flat in vec4 v_secondColor;
flat in vec3 v_material;

void main() {
    writeFragment(lineColor(int(v_material.x), v_color, v_secondColor, v_material.yz), v_line, lineDepth());
}
