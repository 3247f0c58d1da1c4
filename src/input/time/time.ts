import { show } from "../../base/wording.js";
import { formatDate, offsetIn } from "../../formats/tables/dates.js";
import type { RunTime } from "../../model/model.js";
import type { TimeSpec } from "../../model/model-file.js";
import type { Context } from "../common/context.js";
import { readDates, readZone } from "../common/dates.js";

/** s */
const USUAL_STEP = 60;

/** Such as 3600 in quotes, or 4 h. */
const DURATION = /^[-+\d.,e]{1,20} ?[a-z]*$/i;

export const NEEDS_START = "Add time.start, the date of time 0.";

/** After a problem, what could not be read is NaN. */
export function readTime(spec: TimeSpec, context: Context): { time: RunTime; isZoned: boolean } {
  const { problems, soundness } = context;
  if (!soundness.isReadable("time")) {
    return { time: { start: Number.NaN, end: Number.NaN, step: Number.NaN }, isZoned: false };
  }
  const zone = readZone(spec.zone, ["time", "zone"], context);
  const keys = (["start", "end"] as const).filter(
    (key) => typeof spec[key] === "string" && soundness.isSound("time", key),
  );
  const texts = keys.map((key) => String(spec[key]));
  const dates = readDates(
    texts,
    (index, message) => {
      const isSeconds = keys[index] === "end" && DURATION.test(texts[index]);
      const asSeconds = `it is ${show(texts[index])}; it must be a date, or seconds as a plain number.`;
      problems.add(["time", keys[index]], isSeconds ? asSeconds : message);
    },
    { zoneOf: () => zone },
  );
  const dateOf = (key: "start" | "end"): number => dates[keys.indexOf(key)] ?? Number.NaN;
  const start = spec.start === undefined ? undefined : dateOf("start");
  const end = typeof spec.end === "number" ? spec.end : (dateOf("end") - (start ?? Number.NaN)) / 1000;
  if (start === undefined && !Number.isNaN(dateOf("end"))) {
    problems.add(["time", "end"], `it is a date. ${NEEDS_START}`);
  } else if (keys.includes("end") && end <= 0) {
    const [from, to] = [dateOf("start"), dateOf("end")].map(formatDate);
    problems.add(["time", "end"], `it is ${to} UTC; it must be after time.start, ${from} UTC.`);
  }
  if (zone && start === undefined) problems.add(["time", "zone"], `it is a zone for dates. ${NEEDS_START}`);
  return {
    time: { start, end, step: spec.step ?? Math.min(USUAL_STEP, end), zone: zone?.name },
    isZoned: zone !== undefined || offsetIn(String(spec.start)) !== undefined,
  };
}
