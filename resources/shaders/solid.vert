#version 330 core
layout(location = 0) in vec4 vertex;  // a unit normal; w says which end it belongs to
layout(location = 1) in vec4 start;   // w is the radius
layout(location = 2) in vec4 end;
layout(location = 3) in vec4 across;  // w is the breadth
layout(location = 4) in vec4 paint;   // w is 1 if lit

uniform mat4 to_clip;
uniform float is_shadow;
uniform float floor_level;

out vec3 place;
out vec3 normal;
flat out vec4 colour;

const vec2 SHADOW_SLANT = vec2(0.32, -0.22);

void main() {
    vec3 along = end.xyz - start.xyz;
    vec3 z = dot(along, along) > 1e-12 ? normalize(along) : vec3(0, 1, 0);
    vec3 y = cross(z, across.xyz);
    if (dot(y, y) < 1e-12) y = cross(z, abs(z.x) < 0.7 ? vec3(1, 0, 0) : vec3(0, 0, 1));
    y = normalize(y);
    mat3 axes = mat3(cross(y, z), y, z);
    vec3 stretch = vec3(across.w, 1, 1);
    vec4 centre = mix(start, end, vertex.w);

    place = centre.xyz + centre.w * (axes * (vertex.xyz * stretch));
    normal = axes * (vertex.xyz / stretch);
    colour = paint;
    if (is_shadow > 0.5) {
        place.xz += SHADOW_SLANT * max(place.y - floor_level, 0.0);
        place.y = floor_level;
    }
    gl_Position = to_clip * vec4(place, 1);
}
