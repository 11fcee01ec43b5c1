#version 330 core
in vec2 ground;

uniform vec3 centre;
uniform float radius;
uniform vec3 colour;
uniform vec3 sky;

out vec4 pixel;

const float TILE = 0.3;  // body heights: about half a metre

void main() {
    vec2 tiles = ground / TILE;
    vec2 pixels_to_line = abs(fract(tiles - 0.5) - 0.5) / fwidth(tiles);
    float line = 1.0 - min(min(pixels_to_line.x, pixels_to_line.y), 1.0);
    float fade = smoothstep(0.3, 1.0, distance(ground, centre.xz) / radius);
    pixel = vec4(mix(colour * (1.0 - 0.16 * line), sky, fade), 1);
}
