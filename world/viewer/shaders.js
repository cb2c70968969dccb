// Points are measured from the camera, so that floats are precise wherever it flies.

const HEAD = `#version 300 es
precision highp float;
uniform vec3 sun;
uniform mat3 eye;     // Rows: right, up and ahead.
uniform vec2 spread;
`;

const SKY = `
vec3 sky(vec3 direction) {
  float height = sqrt(max(direction.z, 0.0));
  vec3 color = mix(vec3(0.66, 0.74, 0.82), vec3(0.13, 0.30, 0.66), smoothstep(0.05, 0.85, height));
  return color + vec3(0.5, 0.38, 0.2) * pow(max(dot(direction, sun), 0.0), 12.0);
}
vec4 shown(vec3 linear) { return vec4(pow(linear, vec3(1.0 / 2.2)), 1); }
`;

const MESH = `${HEAD}
layout(location = 0) in vec3 position;
layout(location = 1) in vec3 normal;
layout(location = 2) in vec4 color;
uniform vec3 corner;
uniform mat3 sunEye;  // Takes the box that gets shadows to -1...1.
uniform vec3 shadowCentre;
`;

export const skyShaders = [
  `${HEAD}
  out vec3 ray;
  void main() {
    vec2 screen = vec2(gl_VertexID & 1, gl_VertexID >> 1) * 4.0 - 1.0;
    ray = vec3(screen * spread, 1) * eye;
    gl_Position = vec4(screen, 1, 1);
  }`,
  `${HEAD}${SKY}
  in vec3 ray;
  out vec4 pixel;
  void main() { pixel = shown(sky(normalize(ray))); }`,
];

export const shadowShaders = [
  `${MESH}
  void main() { gl_Position = vec4(sunEye * (corner + position.xzy - shadowCentre), 1); }`,
  `${HEAD}
  void main() {}`,
];

const meshVertexShader = `${MESH}
uniform vec2 depthRange;
out vec3 point, facing, paint, inShadowMap;
void main() {
  point = corner + position.xzy;
  facing = normal.xzy;
  paint = color.rgb;
  inShadowMap = sunEye * (point + 0.8 * facing - shadowCentre) * 0.5 + 0.5;
  vec3 seen = eye * point;
  float near = depthRange.x, far = depthRange.y;
  float depth = (seen.z * (far + near) - 2.0 * far * near) / (far - near);
  gl_Position = vec4(seen.xy / spread, depth, seen.z);
}`;

/** `surface` is the body of a function from a place and its normal n to a linear colour. */
const meshShaders = (surface) => [
  meshVertexShader,
  `${HEAD}${SKY}
  uniform vec3 anchor;  // The camera, from a fixed point near it.
  uniform vec2 relief;  // The world's z_offset and max_height.
  uniform float horizon;
  uniform vec4 tint;
  uniform highp sampler2DShadow shadows;
  uniform sampler2D speckles;
  in vec3 point, facing, paint, inShadowMap;
  out vec4 pixel;

  vec4 noise(vec2 at) { return texture(speckles, mat2(0.8, 0.6, -0.6, 0.8) * at / 256.0); }
  vec3 surface(vec3 place, vec3 n) { ${surface} }

  void main() {
    vec3 n = normalize(facing);
    vec2 rim = abs(inShadowMap.xy - 0.5);
    float lit = mix(texture(shadows, inShadowMap), 1.0, smoothstep(0.4, 0.5, max(rim.x, rim.y)));
    vec3 light = vec3(1.25, 1.1, 0.88) * max(dot(n, sun), 0.0) * lit +
                 mix(vec3(0.2, 0.19, 0.17), vec3(0.25, 0.32, 0.44), 0.5 + 0.5 * n.z);
    vec3 color = mix(surface(anchor + point, n), tint.rgb, tint.a) * light;
    float far = length(point.xy) / horizon;
    float haze = mix(0.35 * far * far, 1.0, smoothstep(0.72, 1.0, far));
    pixel = shown(mix(color, sky(normalize(point)), min(haze, 1.0)));
  }`,
];

export const partShaders = {
  terrain: meshShaders(`
    vec4 broad = noise(place.xy / 310.0);
    vec4 middle = noise(place.yx / 67.0);
    vec4 fine = noise(place.xy / 7.0);
    vec4 mixed = 0.55 * broad + 0.33 * middle + 0.12 * fine;
    float height = (place.z - relief.x) / relief.y + 0.12 * (mixed.r - 0.5);
    float steep = 1.0 - n.z + 0.08 * (mixed.g - 0.5);
    vec3 color = mix(vec3(0.10, 0.19, 0.04), vec3(0.27, 0.29, 0.09), smoothstep(0.3, 0.7, mixed.b));
    float foothill = 3.0 * min(1.0 - n.z, 0.04) - 2.0 * max(height - 0.08, 0.0);
    float wood = smoothstep(0.6, 0.64, mixed.a + foothill);
    color = mix(color, vec3(0.025, 0.07, 0.025) * (0.5 + fine.g), 0.85 * wood);
    float bare = max(smoothstep(0.13, 0.24, steep), smoothstep(0.17, 0.27, height));
    color = mix(color, vec3(0.23, 0.2, 0.17) * (0.6 + 0.8 * mixed.r), bare);
    return mix(color, vec3(0.8), smoothstep(0.3, 0.34, height - 0.3 * steep));`),
  roads: meshShaders("return vec3(0.075, 0.075, 0.082);"),
  buildings: meshShaders(`
    vec2 grid = vec2(dot(place.xy, vec2(-n.y, n.x)) / 3.0, place.z / 3.5);
    vec2 blur = fwidth(grid) + 0.01;
    vec2 pane = 1.0 - smoothstep(0.26 - blur, 0.26 + blur, abs(fract(grid) - 0.5));
    float glass = mix(pane.x * pane.y, 0.27, smoothstep(0.2, 0.5, max(blur.x, blur.y)));
    return mix(paint, vec3(0.03, 0.05, 0.08), abs(n.z) < 0.1 ? 0.85 * glass : 0.0);`),
};
