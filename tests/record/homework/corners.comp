#version 450
layout(local_size_x = 3) in;
#ifdef BY_ADDRESS
#extension GL_EXT_buffer_reference : require
layout(buffer_reference) buffer Corners { vec2 at[3]; };
layout(push_constant) uniform Push { Corners corners; };
#else
layout(binding = 1) writeonly buffer Corners { vec2 at[3]; } corners;
#endif

// Clockwise on the screen.
const vec2 triangle[3] = vec2[](vec2(0, -0.8), vec2(0.8, 0.8), vec2(-0.8, 0.8));

void main() {
    corners.at[gl_LocalInvocationIndex] = triangle[gl_LocalInvocationIndex];
}
