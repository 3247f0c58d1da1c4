import { hasFitting } from "../../network/fittings.js";
import { CURVE_COUNT, churchillLines } from "../../physics/friction/churchill.js";
import { CURVE_SIZE } from "../../physics/friction/churchill-layout.js";
import { slotWidth } from "../../physics/physics.js";
import { ROW_SIZE } from "../../physics/sections/chamber.js";
import { createChamber } from "../../physics/sections/chamber-walls.js";
import type { Chambers } from "../chambers.js";
import type { Domain, Hydraulics } from "../domain.js";
import type { Pattern } from "../sparse/pattern.js";
import { Kernel } from "./kernel.js";

/** By conduit; see kernel/iteration/relaxation.ts. */
export const RELAXED_TERMS = 8;
/** Room for the arrays of the state, its history, the forcing and the kernel's own lists. */
const SHARED_ARRAYS = { byNode: 44, byConduit: 13 + RELAXED_TERMS };

/** A kernel with room for the network. */
export function createKernel(
  { network, sections }: Hydraulics,
  chambers: Chambers,
  pattern: Pattern,
): Kernel {
  return new Kernel(
    ({ nodeBytes, conduitBytes, fittingBytes, sectionBytes, chamberBytes, mostListedPairs }) =>
      network.nodeCount * (nodeBytes.value + 8 * SHARED_ARRAYS.byNode) +
      network.from.length * (conduitBytes.value + fittingBytes.value + 8 * SHARED_ARRAYS.byConduit) +
      sections.firstOfKind.length * sectionBytes.value +
      [...new Set(chambers.walls.values())].reduce(
        (bytes, { heights }) => bytes + 256 + 8 * ROW_SIZE * heights.length,
        0,
      ) +
      chambers.walls.size * chamberBytes.value +
      20 * pattern.later.length +
      4 * countJoins(pattern, mostListedPairs.value) +
      8 * (sections.tables.length + CURVE_COUNT * CURVE_SIZE),
  );
}

/** Gives the kernel the network, all dry. Returns the matrix's pairs, as an `IterativeSolver` takes them. */
export function loadNetwork(kernel: Kernel, domain: Domain, pattern: Pattern): Float64Array {
  const { network, nodeEnds, physics, friction, storage } = domain;
  const { nodeCount, from, to, z, properties } = network;
  const { run, variables } = kernel;
  const pairs = kernel.doubles(2 * pattern.later.length + 2);
  const laterNodes = kernel.integers(pattern.later.length);
  const ends = kernel.integers(nodeEnds.ends.length);
  laterNodes.set(pattern.later);
  ends.set(nodeEnds.ends);
  kernel.share({
    pairs,
    laterNodes,
    ends,
    nodes: kernel.bytes((nodeCount + 1) * variables.nodeBytes.value),
    conduits: kernel.bytes(from.length * variables.conduitBytes.value),
    joinedPairs: kernel.integers(countJoins(pattern, variables.mostListedPairs.value)),
    awakeConduits: kernel.integers(from.length),
    steep: kernel.integers(from.length),
    waiting: kernel.integers(nodeCount),
    awake: kernel.integers(nodeCount),
    isAwake: kernel.bytes(nodeCount + 8),
  });
  variables.nodeCount.value = nodeCount;
  variables.pairCount.value = pattern.later.length;
  run.setPhysics(
    physics.gravity,
    physics.kinematicViscosity,
    physics.convection !== false,
    friction.isChurchillAtEveryDepth,
    !pattern.isComplete,
  );
  loadSections(kernel, domain);
  // The conduits are sorted by their `from` nodes.
  for (let node = 0, conduit = 0; node <= nodeCount; node++) {
    run.setLists(node, conduit, pattern.start[node], nodeEnds.start[node]);
    if (node < nodeCount) run.setNode(node, z[node], storage.crown[node], storage.planArea[node]);
    while (from[conduit] === node) conduit++;
  }
  loadChambers(kernel, domain.chambers);
  const fittingOf = loadFittings(kernel, domain);
  const { length, taper } = properties;
  for (let k = 0; k < from.length; k++) {
    run.setConduit(
      k,
      from[k],
      to[k],
      pattern.pairOf[k],
      domain.sections.kindOf[k],
      fittingOf[k] ?? 0,
      length[k],
      taper?.[k] ?? 0,
    );
  }
  run.link();
  return pairs;
}

/** The length of the kernel's `joinedPairs`. */
function countJoins({ start, isComplete }: Pattern, mostListedPairs: number): number {
  let joins = 0;
  for (let node = 1; isComplete && node < start.length; node++) {
    const count = start[node] - start[node - 1];
    if (count <= mostListedPairs) joins += (count * (count - 1)) / 2;
  }
  return joins;
}

/** Returns the record of each conduit that has a fitting. */
function loadFittings(kernel: Kernel, { network }: Domain): Int32Array {
  const { fittings } = network.properties;
  const fittingOf = new Int32Array(fittings?.law.length ?? 0);
  let count = 1;
  for (let k = 0; k < fittingOf.length; k++) if (hasFitting(network, k)) fittingOf[k] = count++;
  kernel.share({ fittings: kernel.bytes(count * kernel.variables.fittingBytes.value) });
  fittingOf.forEach((index, k) => {
    if (!fittings || index === 0) return;
    const { loss, fromOffset, toOffset, law, coefficient, onlyWay } = fittings;
    kernel.run.setFitting(index, loss[k], fromOffset[k], toOffset[k], law[k], coefficient[k], onlyWay[k]);
  });
  return fittingOf;
}

function loadChambers(kernel: Kernel, { walls }: Chambers): void {
  const size = kernel.variables.chamberBytes.value;
  const records = kernel.bytes(walls.size * size);
  const tables = new Map<object, Float64Array>();
  for (const [k, [node, each]] of [...walls].entries()) {
    let rows = tables.get(each);
    if (!rows) {
      rows = kernel.doubles(ROW_SIZE * each.heights.length);
      rows.set(createChamber(each).rows);
      tables.set(each, rows);
    }
    kernel.run.setChamber(node, records.byteOffset + k * size, rows.byteOffset, rows.length - ROW_SIZE);
  }
}

/** One for each kind of conduit. */
function loadSections(kernel: Kernel, { network, physics, sections, friction }: Domain): void {
  const { width, roughness } = network.properties;
  const sectionTables = kernel.doubles(sections.tables.length);
  const lines = kernel.doubles(CURVE_COUNT * CURVE_SIZE);
  const bytes = sections.firstOfKind.length * kernel.variables.sectionBytes.value;
  sectionTables.set(sections.tables);
  kernel.share({ sectionTables, churchillLines: lines, sections: kernel.bytes(bytes) });

  const { run } = kernel;
  sections.firstOfKind.forEach((k, index) => {
    const section = sections.sectionOf(k);
    const { height, fullArea, fullConveyance } = section;
    const place = friction.fullCurve[index];
    run.setFullSection(index, height, width[k], fullArea, fullConveyance, slotWidth(fullArea, physics));
    run.setTable(index, section.table, section.perTop, section.areaScale, section.conveyanceScale);
    run.setWalls(index, section.walls, section.basePerimeter);
    run.setFriction(index, friction.manning[k], roughness[k], place, sections.fullRadius[index]);
    if (place < 0) return;
    const [lowest, highest] = friction.isChurchillAtEveryDepth
      ? [0, CURVE_COUNT - 1]
      : [place | 0, (place | 0) + 1];
    for (let curve = lowest; curve <= highest; curve++) {
      if (lines[curve * CURVE_SIZE] === 0) lines.set(churchillLines(curve), curve * CURVE_SIZE);
    }
  });
}
