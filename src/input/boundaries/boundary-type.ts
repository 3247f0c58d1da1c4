import type { Path } from "../../formats/document.js";
import type { Boundary, SignOf } from "../../model/model.js";
import type { Selection, ValueSpec } from "../../model/model-file.js";
import { Series } from "../../model/series.js";
import type { Network } from "../../network/network.js";
import type { Context } from "../common/context.js";
import type { Selector } from "../selection/selector.js";
import { type Expected, readSeries } from "../time/series.js";

/** All that the program knows of one type of boundary, beyond its keys in the schema. */
export interface BoundaryType<Spec, Action extends Boundary["action"]> {
  /** The law that it follows in the solver. */
  readonly action: Action;
  /** What a positive flow of it means for the network. The compiler holds it to the law's own. */
  readonly sign: SignOf[Action];
  /** Its symbol in the viewer. One that acts along conduits or through their walls has no place to mark. */
  readonly mark: "inlet" | "outlet" | "storage" | undefined;
  /** SWMM gets the counterpart of the law. This tells the user what is lost on the way, if anything. */
  readonly swmmNote: string | undefined;
  /** Completes "a node takes only …". Types that give the same words exclude each other. */
  readonly exclusive?: string;
  /** The terms of the law. After reporting a problem it still returns some, which are never run. */
  read(spec: Spec, scope: Scope): Omit<Extract<Boundary, { action: Action }>, FromType>;
}

type FromType = "name" | "type" | "action" | "sign";

/** What the reader of one boundary needs. */
export interface Scope extends Context {
  /** Undefined if it has problems. */
  readonly network: Network | undefined;
  readonly selector: Selector;
  /** Of the boundary in the model file. */
  readonly path: Path;
}

export const ONE_LEVEL = "one head or depth boundary, or one outfall";
/** For a law that uses none. */
export const NO_VALUE = new Series([0], [0]);
/** Stands in for a value that has been reported, so that the rest of its boundary is still checked. */
const UNKNOWN = new Series([0], [Number.NaN]);

export function readNodes(spec: { nodes: Selection }, { selector, path }: Scope): Int32Array {
  return selector.nodes(spec.nodes, [...path, "nodes"]);
}

/** The number or series under one key of a boundary. */
export function readValue(given: ValueSpec, key: string, scope: Scope, expected: Expected): Series {
  return readSeries(given, [...scope.path, key], scope, expected) ?? UNKNOWN;
}
