// The effects that need only their own pixel. Both variants use them.

layout(constant_id = 0) const bool encodeSrgb = false; // true where the backbuffer does not do it for us

layout(push_constant) uniform Post {
    int effect;
    int kernel;
    float exposure;
    float split;
} post;

// In the order of effectNames in effect.hpp, where 0 is none.
const int toneMapping = 1;
const int greyscale = 2;
const int sepia = 3;
const int vignette = 4;
const int negative = 5;

layout(location = 0) in vec2 uv;

float luminance(vec3 colour) {
    return dot(colour, vec3(0.2126, 0.7152, 0.0722));
}

// [region tone-mapping]
// Leaves dark colours alone, and nears 1 ever more slowly.
vec3 toneMapped(vec3 colour) {
    return colour * inversesqrt(1.0 + colour * colour);
}
// [/region]

vec3 withEffect(vec3 colour) {
    if (post.effect == toneMapping) return toneMapped(colour);
    if (post.effect == greyscale) return vec3(luminance(colour));
    if (post.effect == sepia) return luminance(colour) * vec3(1.25, 0.95, 0.6);
    if (post.effect == vignette) return colour * (1.0 - smoothstep(0.15, 0.65, distance(uv, vec2(0.5))));
    if (post.effect == negative) {
        // Inverts how bright a colour looks, which is about its square root.
        vec3 inverted = 1.0 - sqrt(clamp(colour, 0.0, 1.0));
        return inverted * inverted;
    }
    return colour;
}

// From the scene's light to what is written to the backbuffer.
vec4 finish(vec3 scene) {
    vec3 colour = post.exposure * scene;
    if (uv.x >= post.split) colour = withEffect(colour);
    // A line parts the two sides.
    float pixel = fwidth(uv.x);
    if (post.split > 0.0 && post.split < 1.0 && abs(uv.x - post.split) < pixel) colour = vec3(0.5);
    return vec4(encodeSrgb ? pow(colour, vec3(1.0 / 2.2)) : colour, 1);
}
