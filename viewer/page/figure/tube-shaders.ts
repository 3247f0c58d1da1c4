import { RAMP_SIZE } from "../colour/ramps.js";

/** Conduits in one row of the data textures, which is also one instance. */
export const BATCH = 1024;

const SHARED = `
  varying vec2 across;      // px from the start: along the conduit, and to its side
  flat varying vec4 shape;  // length and radius, px; the depths of both ends, px
  flat varying vec2 shares;
  flat varying float shadow; // 1 for the copy that lies on the floor of the box
`;

/** Lays a rectangle on the screen around each conduit. `position` is the corner, and the place in the batch. */
export const VERTEX_SHADER = `${SHARED}
  uniform sampler2D ends;   // two texels to a conduit: x, y, z and the width, m
  uniform sampler2D colours;
  uniform mat4 toScreen;
  uniform vec2 viewport;
  uniform vec2 leastRadius; // px, at the two ends of the ramp
  uniform float pixelsPerMetre;
  uniform float floorLevel;
  uniform int conduitCount;

  void main() {
    int column = int(position.z);
    int batches = textureSize(ends, 0).y;
    int row = gl_InstanceID % batches;
    shadow = float(gl_InstanceID >= batches);
    vec4 first = texelFetch(ends, ivec2(2 * column, row), 0);
    vec4 last = texelFetch(ends, ivec2(2 * column + 1, row), 0);
    vec3 from = (toScreen * vec4(first.xy, mix(first.z, floorLevel, shadow), 1.0)).xyz;
    vec3 to = (toScreen * vec4(last.xy, mix(last.z, floorLevel, shadow), 1.0)).xyz;
    shares = shadow > 0.0 ? vec2(-1.0) : texelFetch(colours, ivec2(column, row), 0).xy;
    float least = shares.x < 0.0 ? 0.25 * (leastRadius.x + leastRadius.y) : mix(leastRadius.x, leastRadius.y, shares.x * shares.x);
    float span = distance(from.xy, to.xy);
    // A channel far wider than its conduits are long would hide its own shape.
    float radius = max(least, 0.5 * pixelsPerMetre * min(first.w, distance(first.xyz, last.xyz)));
    vec2 along = span > 1e-3 ? (to.xy - from.xy) / span : vec2(1.0, 0.0);
    shape = vec4(span, radius, from.z, to.z);
    across = vec2(mix(-radius, span + radius, position.x), radius * position.y);
    vec2 corner = from.xy + along * across.x + vec2(-along.y, along.x) * across.y;
    bool isSpare = row * ${BATCH} + column >= conduitCount;
    gl_Position = isSpare ? vec4(2.0, 2.0, 0.0, 1.0) : vec4((2.0 * corner / viewport - 1.0) * vec2(1.0, -1.0), 0.0, 1.0);
  }
`;

/** Cuts a tube with round ends from the rectangle. Its middle has exactly the legend's colour. */
export const FRAGMENT_SHADER = `${SHARED}
  uniform sampler2D ramp;
  uniform vec3 dryColour;
  uniform vec2 depthRange;  // px

  void main() {
    float reached = clamp(across.x, 0.0, shape.x);
    float off = length(vec2(across.x - reached, across.y)) / shape.y;
    if (off > 1.0) discard;
    float part = shape.x > 1e-3 ? reached / shape.x : 0.5;
    int step = int(${RAMP_SIZE - 1}.0 * clamp(mix(shares.x, shares.y, part), 0.0, 1.0) + 0.5);
    bool isDry = min(shares.x, shares.y) < 0.0;
    vec3 colour = isDry ? dryColour : texelFetch(ramp, ivec2(step, 0), 0).rgb;
    float rim = smoothstep(0.45, 1.0, off);
    gl_FragColor = vec4(colour * (1.0 - (isDry ? 0.15 : 0.36) * rim), 1.0);
    // The rim lies well back, so that it outlines a passage without showing each joint. Water lies in front.
    float depth = mix(shape.z, shape.w, part) + shape.y * (6.0 * off * off + (isDry ? 8.0 : 0.0));
    gl_FragDepth = clamp((depth - depthRange.x) / (depthRange.y - depthRange.x), 0.0, 0.999);
    if (shadow > 0.0) {
      gl_FragColor = vec4(0.87, 0.885, 0.9, 1.0);
      gl_FragDepth = 0.9999;
    }
  }
`;
