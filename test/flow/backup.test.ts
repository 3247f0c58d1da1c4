import fc from "fast-check";
import { expect, test } from "vitest";
import { Backup } from "../../src/flow/backup.js";

test("a backup restores the last update, whatever stretches of 0, NaN and numbers came before", () => {
  const place = fc.integer({ min: 0, max: 20_000 });
  const fills = fc.array(fc.tuple(fc.constantFrom(0, Number.NaN, 1.5), place, place), { maxLength: 6 });
  const property = fc.property(fills, (changes) => {
    const values = new Float64Array(20_000);
    const backup = new Backup(values);
    for (const [value, from, to] of [[Number.NaN, 0, 20_000], ...changes]) {
      values.fill(value, from, to);
      backup.update();
    }
    const kept = Buffer.from(values.slice().buffer);
    expect(backup.isCurrent).toBe(true);
    values[19_999] = 7;
    expect(backup.isCurrent).toBe(false);
    values.fill(3);
    backup.restore();
    expect(Buffer.from(values.buffer).equals(kept)).toBe(true);
  });
  fc.assert(property, { seed: 1 });
});
