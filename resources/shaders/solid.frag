#version 330 core
in vec3 place;
in vec3 normal;
flat in vec4 colour;

uniform float is_shadow;
uniform vec3 shadow;
uniform vec3 eye;
uniform vec3 light;

out vec4 pixel;

void main() {
    vec3 n = normalize(normal);
    vec3 to_eye = normalize(eye - place);
    float key = max(dot(n, light) * 0.85 + 0.15, 0.0);
    float ambient = 0.42 + 0.1 * n.y;
    float gleam = pow(max(dot(n, normalize(light + to_eye)), 0.0), 32.0);
    vec3 lit = colour.rgb * (ambient + 0.62 * key) + 0.12 * gleam;
    pixel = vec4(is_shadow > 0.5 ? shadow : mix(colour.rgb, lit, colour.a), 1);
}
