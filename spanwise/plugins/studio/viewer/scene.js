// What the viewer draws for a design's geometry, in each way of looking at it.

import { creases } from "./edges.js";

const INK = [0.13, 0.15, 0.17];
const CURVES = { tendon: [0.8, 0.25, 0.08, 1], "print-path": [0.08, 0.36, 0.62, 1] };
// No green, since these colours also show a result that is not confirmed.
const SCALE = [
  [0.56, 0.74, 0.82],
  [0.86, 0.84, 0.8],
  [0.98, 0.8, 0.42],
];
const FAILS = [0.9, 0.22, 0.17];

const fromLinear = (colour) => colour.map((part) => 0.12 + 0.95 * part ** (1 / 2.2));

function byUtilisation(utilisation) {
  if (utilisation == null || utilisation > 1 + 1e-9) return FAILS;
  const at = 2 * Math.min(Math.max(utilisation, 0), 0.999);
  const [from, to] = SCALE.slice(Math.floor(at));
  return from.map((part, channel) => part + (at % 1) * (to[channel] - part));
}

function boxOf(parts) {
  const [low, high] = [Array(3).fill(Infinity), Array(3).fill(-Infinity)];
  for (const { points, offset } of parts) {
    points.forEach((value, at) => {
      low[at % 3] = Math.min(low[at % 3], value + offset[at % 3]);
      high[at % 3] = Math.max(high[at % 3], value + offset[at % 3]);
    });
  }
  return { low, high };
}

function polyline(points, closed) {
  const count = points.length / 3;
  const indices = Uint32Array.from({ length: 2 * (closed ? count : count - 1) }, (_, at) => Math.ceil(at / 2) % count);
  return { points: new Float32Array(points), indices, lines: true };
}

/** Lines a metre apart under the model, which give it a scale. */
function ground({ low, high }) {
  const [x0, y0, x1, y1] = [
    Math.floor(low[0] - 0.5),
    Math.floor(low[1] - 0.5),
    Math.ceil(high[0] + 0.5),
    Math.ceil(high[1] + 0.5),
  ];
  const z = low[2] - 0.01;
  const points = [];
  for (let x = x0; x <= x1; x++) points.push(x, y0, z, x, y1, z);
  for (let y = y0; y <= y1; y++) points.push(x0, y, z, x1, y, z);
  const indices = Uint32Array.from({ length: points.length / 3 }, (_, at) => at);
  return { points: new Float32Array(points), indices, lines: true, colour: [...INK, 0.13] };
}

export function sceneOf(geometry) {
  const meshes = geometry.meshes.map(({ vertices, triangles }) => ({
    points: new Float32Array(vertices),
    indices: new Uint32Array(triangles),
    edges: creases(vertices, triangles),
  }));
  const parts = geometry.parts.map((part) => ({ ...part, ...meshes[part.mesh] }));
  const curves = geometry.curves.map(({ role, points, closed }) => ({
    role,
    ...polyline(points, closed),
    colour: CURVES[role],
  }));
  const box = boxOf(parts);
  return { parts, curves, box, ground: ground(box) };
}

/** The ways of looking that show something for this scene. */
export function looksOf({ curves }) {
  const has = (role) => curves.some((curve) => curve.role === role);
  return ["Material", "Utilisation", has("tendon") ? "Tendons" : "X-ray", ...(has("print-path") ? ["Print path"] : [])];
}

export function itemsOf(scene, look, hiddenRoles) {
  const parts = scene.parts.filter((part) => !hiddenRoles.has(part.role));
  const edges = (alpha) =>
    parts.map((part) => ({ ...part, indices: part.edges, lines: true, colour: [...INK, alpha] }));
  const faces = (some, alpha) =>
    some.map((part) => ({
      ...part,
      colour: [...(look === "Utilisation" ? byUtilisation(part.utilisation) : fromLinear(part.colour)), alpha],
    }));
  if (look === "Material" || look === "Utilisation") {
    // What is added to a structure is small, and lies under or inside it. So what exists lets it show through.
    const added = parts.filter((part) => !part.existing);
    const existing = parts.filter((part) => part.existing);
    return [...faces(added, 1), ...faces(existing, added.length ? 0.35 : 1), scene.ground, ...edges(0.75)];
  }
  const role = { Tendons: "tendon", "Print path": "print-path" }[look];
  const curves = scene.curves.filter((curve) => curve.role === role).map((curve) => ({ ...curve, through: true }));
  const solid = parts.filter((part) => part.role === role);
  return [
    scene.ground,
    ...faces(parts, role ? 0.025 : 0.07),
    ...edges(role ? 0.16 : 0.4),
    ...faces(solid, 1),
    ...curves,
  ];
}
