#version 330 core
uniform mat4 to_clip;
uniform vec3 centre;
uniform float radius;

out vec2 ground;

void main() {
    vec2 corner = vec2(gl_VertexID & 1, gl_VertexID >> 1) * 2.0 - 1.0;
    ground = centre.xz + radius * corner;
    gl_Position = to_clip * vec4(ground.x, centre.y, ground.y, 1);
}
