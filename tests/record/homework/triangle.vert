#version 450
layout(location = 0) in vec2 position;
#ifdef UNREAD_OUTPUT
layout(location = 0) out vec2 unread;
#endif

void main() {
    gl_Position = vec4(position, 0, 1);
#ifdef UNREAD_OUTPUT
    unread = position;
#endif
}
