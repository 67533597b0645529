#version 450

layout(set = 0, binding = 0) uniform Paint {
    vec4 colour;
} paint;

layout(push_constant) uniform Place {
    vec2 corner;
} place;

layout(location = 0) in vec2 position;
layout(location = 0) out vec4 colour;

void main() {
    gl_Position = vec4(place.corner + position, 0.0, 1.0);
    colour = paint.colour;
}
