import type { Fact } from "../../dataset.js";
import { element } from "../dom.js";
import { formatQuantity } from "../format.js";

/** A list of labelled values. A value may also be links. */
export function factList(facts: readonly (Fact | readonly [string, Node[]])[]): HTMLElement {
  const rows = facts.flatMap(([label, value, units]) => [
    element("dt", {}, label),
    element("dd", {}, ...(typeof value === "number" ? [formatQuantity(value, units)] : [value].flat())),
  ]);
  return element("dl", {}, ...rows);
}
