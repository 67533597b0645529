#version 450

layout(location = 0) in vec3 painted;

layout(location = 0) out vec4 colour;

layout(set = 0, binding = 1) uniform texture2D idle;

void main() {
    colour = vec4(painted, 1);
}
