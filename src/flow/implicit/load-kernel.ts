import { churchillLines, LADDER } from "../../physics/friction/churchill.js";
import { slotWidth } from "../../physics/physics.js";
import { TABLE_SIZE } from "../../physics/sections/section-table.js";
import { SHAPES } from "../../physics/sections/sections.js";
import type { Domain, Hydraulics } from "../domain.js";
import type { Pattern } from "../sparse/pattern.js";
import { Kernel } from "./kernel.js";

/** Room for the arrays of the state, its history, the forcing and the kernel's own lists. */
const SHARED_ARRAYS = { byNode: 44, byConduit: 12 };

/** A kernel with room for the network. */
export function createKernel({ network, sections }: Hydraulics, pattern: Pattern): Kernel {
  return new Kernel(
    ({ nodeBytes, conduitBytes, detailBytes, sectionBytes, mostListedPairs }) =>
      network.nodeCount * (nodeBytes.value + 8 * SHARED_ARRAYS.byNode) +
      network.from.length * (conduitBytes.value + detailBytes.value + 8 * SHARED_ARRAYS.byConduit) +
      sections.firstOfKind.length * sectionBytes.value +
      20 * pattern.later.length +
      4 * countJoins(pattern, mostListedPairs.value) +
      8 * (sections.tables.length + LADDER.rungs * LADDER.lineValues),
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
    details: kernel.bytes(from.length * variables.detailBytes.value),
    waiting: kernel.integers(nodeCount),
    awake: kernel.integers(nodeCount),
    isAwake: kernel.bytes(nodeCount + 8),
  });
  variables.nodeCount.value = nodeCount;
  variables.pairCount.value = pattern.later.length;
  run.setPhysics(
    physics.gravity,
    physics.kinematicViscosity,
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
  for (let k = 0; k < from.length; k++) {
    run.setConduit(k, from[k], to[k], pattern.pairOf[k], domain.sections.kindOf[k], properties.length[k]);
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

/** One for each kind of conduit. */
function loadSections(kernel: Kernel, { network, physics, sections, friction }: Domain): void {
  const { shape, width, height, roughness } = network.properties;
  const { outline, outlineHeight, outlines } = sections.shapes;
  const sectionTables = kernel.doubles(sections.tables.length);
  const lines = kernel.doubles(LADDER.rungs * LADDER.lineValues);
  const bytes = sections.firstOfKind.length * kernel.variables.sectionBytes.value;
  sectionTables.set(sections.tables);
  kernel.share({ sectionTables, churchillLines: lines, sections: kernel.bytes(bytes) });

  const { run } = kernel;
  sections.firstOfKind.forEach((k, index) => {
    const area = sections.fullArea[index];
    const place = friction.fullPlace[index];
    const isTable = outline[index] >= 0;
    run.setFullSection(index, height[k], area, sections.fullConveyance[index], slotWidth(area, physics));
    const areaScale = isTable ? sections.areaScale[index] : width[k];
    run.setTable(
      index,
      isTable ? outline[index] * TABLE_SIZE : -1,
      outlineHeight[index],
      areaScale,
      sections.conveyanceScale[index],
    );
    const base = isTable
      ? (outlines[outline[index]].perimeter.at(-1) as number) - 2 * outlineHeight[index]
      : width[k];
    run.setWalls(index, shape[k] === SHAPES.wide ? 0 : 2, base);
    run.setFriction(index, friction.manning[k], roughness[k], place, sections.fullRadius[index]);
    if (place < 0) return;
    const [lowest, highest] = friction.isChurchillAtEveryDepth
      ? [0, LADDER.rungs - 1]
      : [place | 0, (place | 0) + 1];
    for (let rung = lowest; rung <= highest; rung++) {
      if (lines[rung * LADDER.lineValues] === 0) lines.set(churchillLines(rung), rung * LADDER.lineValues);
    }
  });
}
