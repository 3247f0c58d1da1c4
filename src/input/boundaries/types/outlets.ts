import type { Path } from "../../../formats/document.js";
import type { PowerLaw, Rating } from "../../../model/model.js";
import type { OutfallSpec, RatingSpec, SpringSpec } from "../../../model/model-file.js";
import type { Context } from "../../common/context.js";
import { type BoundaryType, NO_VALUE, ONE_LEVEL, readNodes } from "../boundary-type.js";

/** That of an orifice. */
const USUAL_EXPONENT = 0.5;

/** A free fall out of the network, at critical or normal depth. */
export const outfall: BoundaryType<OutfallSpec, "outlet"> = {
  action: "outlet",
  sign: -1,
  mark: "outlet",
  swmmNote: undefined,
  exclusive: ONE_LEVEL,
  read: (spec, scope) => ({ nodes: readNodes(spec, scope), value: NO_VALUE, law: { kind: "outfall" } }),
};

/** Outflow by a power of the head, or by a rating table. */
export const spring: BoundaryType<SpringSpec, "outlet"> = {
  action: "outlet",
  sign: -1,
  mark: "outlet",
  swmmNote: undefined,
  read: (spec, scope) => ({
    nodes: readNodes(spec, scope),
    value: NO_VALUE,
    law: readSpringLaw(spec, scope.path, scope),
  }),
};

/** After a problem the law is not fit to run. */
function readSpringLaw(spec: SpringSpec, path: Path, context: Context): PowerLaw | Rating {
  const { problems, soundness } = context;
  const { coefficient, exponent, level, rating } = spec;
  const power = {
    kind: "power",
    coefficient: coefficient ?? 0,
    exponent: exponent ?? USUAL_EXPONENT,
    level,
  } as const;
  if (rating === undefined) {
    if (coefficient === undefined) problems.add(path, 'add a "coefficient", or a "rating" table.');
    return power;
  }
  if (coefficient !== undefined || exponent !== undefined) {
    problems.add(path, 'it has a "rating" and also a coefficient or an exponent. Keep one of the two laws.');
  }
  const isSound = soundness.isSound(...path, "rating") && checkRating(rating, [...path, "rating"], context);
  if (!isSound) return power;
  // The last row without flow is where the spring starts.
  const first = Math.max(0, rating.flows.findIndex((flow) => flow > 0) - 1);
  return {
    kind: "rating",
    level: (level ?? 0) + rating.heads[first],
    rises: Float64Array.from(rating.heads.slice(first), (head) => head - rating.heads[first]),
    flows: Float64Array.from(rating.flows.slice(first)),
  };
}

function checkRating({ heads, flows }: RatingSpec, path: Path, { problems }: Context): boolean {
  const problemsBefore = problems.count;
  if (heads.length !== flows.length) {
    problems.add(
      path,
      `it has ${heads.length} heads and ${flows.length} flows. Give one flow for each head.`,
    );
  }
  heads.forEach((head, row) => {
    if (head <= heads[row - 1])
      problems.add([...path, "heads", row], `${head} m follows ${heads[row - 1]} m. Put the heads in order.`);
  });
  flows.forEach((flow, row) => {
    if (flow < flows[row - 1]) {
      const fact = `${flow} m³/s follows ${flows[row - 1]} m³/s, but a higher head cannot give less.`;
      problems.add([...path, "flows", row], `${fact} Smooth the curve.`);
    }
  });
  return problems.count === problemsBefore;
}
