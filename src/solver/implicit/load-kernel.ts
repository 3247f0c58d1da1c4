import { churchillLines, LADDER } from "../../hydraulics/churchill.js";
import { slotWidth } from "../../hydraulics/physics.js";
import { TABLE_SIZE } from "../../hydraulics/section-table.js";
import { SHAPES } from "../../hydraulics/sections.js";
import type { Domain, Hydraulics } from "../domain.js";
import { countJoins, type Pattern } from "../sparse/pattern.js";
import { Kernel } from "./kernel.js";

/** Room for the arrays of the state, its history, the forcing and the kernel's own lists. */
const SHARED_ARRAYS = { byNode: 40, byConduit: 12 };

/** A kernel with room for the network. */
export function createKernel({ network, sections }: Hydraulics, pattern: Pattern): Kernel {
  return new Kernel(
    ({ nodeBytes, conduitBytes, sectionBytes }) =>
      network.nodeCount * (nodeBytes.value + 8 * SHARED_ARRAYS.byNode) +
      network.from.length * (conduitBytes.value + sectionBytes.value + 8 * SHARED_ARRAYS.byConduit) +
      20 * pattern.later.length +
      4 * countJoins(pattern) +
      8 * (sections.tables.length + LADDER.rungs * LADDER.lineValues),
  );
}

/** Gives the kernel the network, all dry. Returns the matrix's pairs, as the `transfer` of a `FlowMatrix`. */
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
    joinedPairs: kernel.integers(countJoins(pattern)),
    awakeConduits: kernel.integers(from.length),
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
  const sectionOf = loadSections(kernel, domain);
  // The conduits are sorted by their `from` nodes.
  for (let node = 0, conduit = 0; node <= nodeCount; node++) {
    run.setLists(node, conduit, pattern.start[node], nodeEnds.start[node]);
    if (node < nodeCount) run.setNode(node, z[node], storage.crown[node], storage.planArea[node]);
    while (from[conduit] === node) conduit++;
  }
  for (let k = 0; k < from.length; k++) {
    run.setConduit(k, from[k], to[k], pattern.pairOf[k], sectionOf[k], properties.length[k]);
  }
  run.link();
  return pairs;
}

/** Returns the section of each conduit. One that is like the conduit before it shares that one's. */
function loadSections(kernel: Kernel, { network, physics, sections, friction }: Domain): Int32Array {
  const { shape, width, height, roughness } = network.properties;
  const { outline, outlineHeight, outlines } = sections.shapes;
  const traits = [shape, width, height, outline, friction.manning, friction.fullPlace];
  const sectionOf = new Int32Array(shape.length);
  for (let k = 1; k < shape.length; k++) {
    sectionOf[k] = sectionOf[k - 1] + (traits.every((values) => values[k] === values[k - 1]) ? 0 : 1);
  }
  const sectionTables = kernel.doubles(sections.tables.length);
  const lines = kernel.doubles(LADDER.rungs * LADDER.lineValues);
  const bytes = (sectionOf[shape.length - 1] + 1) * kernel.variables.sectionBytes.value;
  sectionTables.set(sections.tables);
  kernel.share({ sectionTables, churchillLines: lines, sections: kernel.bytes(bytes) });

  const { run } = kernel;
  sectionOf.forEach((index, k) => {
    if (k > 0 && index === sectionOf[k - 1]) return;
    const area = sections.fullArea[k];
    const place = friction.fullPlace[k];
    const isTable = outline[k] >= 0;
    run.setFullSection(index, height[k], area, sections.fullConveyance[k], slotWidth(area, physics));
    const areaScale = isTable ? sections.areaScale[k] : width[k];
    run.setTable(
      index,
      isTable ? outline[k] * TABLE_SIZE : -1,
      outlineHeight[k],
      areaScale,
      sections.conveyanceScale[k],
    );
    const base = isTable
      ? (outlines[outline[k]].perimeter.at(-1) as number) - 2 * outlineHeight[k]
      : width[k];
    run.setWalls(index, shape[k] === SHAPES.wide ? 0 : 2, base);
    run.setFriction(index, friction.manning[k], roughness[k], place, sections.fullRadius[k]);
    if (place < 0) return;
    const [lowest, highest] = friction.isChurchillAtEveryDepth
      ? [0, LADDER.rungs - 1]
      : [place | 0, (place | 0) + 1];
    for (let rung = lowest; rung <= highest; rung++) {
      if (lines[rung * LADDER.lineValues] === 0) lines.set(churchillLines(rung), rung * LADDER.lineValues);
    }
  });
  return sectionOf;
}
