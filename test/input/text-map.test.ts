import fc from "fast-check";
import { expect, test } from "vitest";
import { TextMap } from "../../src/input/common/text-map.js";

test("each key keeps its first value, however many follow", () => {
  const property = fc.property(
    fc.array(fc.string({ maxLength: 3 }), { maxLength: 300, size: "max" }),
    (keys) => {
      const map = new TextMap();
      const first = keys.map((key) => keys.indexOf(key));
      expect(keys.map((key, row) => map.add(key, row) ?? row)).toEqual(first);
      expect([...keys, "absent"].map((key) => map.get(key))).toEqual([...first, undefined]);
    },
  );
  fc.assert(property, { seed: 1 });
});
