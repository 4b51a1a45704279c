in vec4 v_color;
out vec4 fragment;
uniform sampler2D u_image;

void main() {
#if defined(BROKEN)
    fragment = undeclared;
#elif defined(TEXTURED)
    fragment = texelFetch(u_image, ivec2(gl_FragCoord.xy), 0);
#else
    fragment = v_color;
#endif
}
