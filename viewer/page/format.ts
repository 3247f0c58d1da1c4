import { TimeZone } from "../../src/base/time-zones.js";
import type { Dataset } from "../dataset.js";

/** At most `digits` significant digits, though a large number keeps all before its point. */
function formatValue(value: number | null, digits = 4): string {
  if (value === null || !Number.isFinite(value)) return "–";
  const size = Math.abs(value);
  const isEveryday = size === 0 || (size >= 1e-4 && size < 1e10);
  const text = isEveryday
    ? `${Number(value.toPrecision(Math.max(digits, Math.ceil(Math.log10(size)))))}`
    : Number(value.toPrecision(3)).toExponential().replace("+", "");
  return text.replaceAll("-", "−");
}

/** A round number in full, without the round-off of the sum that made it. */
export function formatTick(value: number): string {
  return formatValue(value, 12);
}

/** A level needs its millimetres however high it lies. */
export function formatQuantity(value: number | null, units = ""): string {
  const digits = units === "m" && value ? Math.max(4, Math.ceil(Math.log10(Math.abs(value))) + 3) : 4;
  return value === null ? "–" : `${formatValue(value, digits)} ${units}`.trim();
}

export function withUnits(label: string, units: string): string {
  return units ? `${label} (${units})` : label;
}

/** The least of 1, 2, 5, 10, … at any power of ten that is `least` or more. */
export function roundStep(least: number): number {
  const decade = 10 ** Math.floor(Math.log10(least));
  return decade * ([1, 2, 5].find((step) => step * decade >= least * (1 - 1e-9)) ?? 10);
}

/** The multiples of a round step from `low` to `high`, about `most` of them at the most. */
export function ticksBetween(low: number, high: number, most: number): number[] {
  const step = roundStep((high - low) / most);
  const first = Math.ceil(low / step - 1e-9);
  const count = Math.floor(high / step + 1e-9) - first + 1;
  return Array.from({ length: count }, (_, k) => (first + k) * step);
}

const TIME_UNITS = [
  { name: "days", seconds: 86_400, from: 4 * 86_400 },
  { name: "h", seconds: 3600, from: 7200 },
  { name: "min", seconds: 60, from: 300 },
  { name: "s", seconds: 1, from: 0 },
];

/** Writes times as dates if the run has one, or else in the unit that suits its length. */
export class Clock {
  readonly axisLabel: string;
  readonly hasDates: boolean;
  private readonly zone: TimeZone;
  private readonly unit: number;
  /** s since 1970; 0 without dates. */
  private readonly origin: number;

  constructor({ times, start, zone = "UTC" }: Pick<Dataset, "times" | "start" | "zone">) {
    this.zone = TimeZone.named(zone) ?? TimeZone.UTC;
    const unit = TIME_UNITS.find(({ from }) => (times.at(-1) ?? 0) >= from) ?? TIME_UNITS[3];
    this.hasDates = start !== undefined;
    this.origin = (start ?? 0) / 1000;
    this.unit = this.hasDates ? 1 : unit.seconds;
    this.axisLabel = this.hasDates ? `Date (${this.zone.name})` : `Time (${unit.name})`;
  }

  toAxis(time: number): number {
    return this.origin + time / this.unit;
  }

  /** A date whose time in UTC is what the model's clock shows at a position on the axis. */
  wallDate(position: number): Date {
    return new Date(1000 * position + this.zone.offsetAt(1000 * position));
  }

  fromAxis(position: number): number {
    return (position - this.origin) * this.unit;
  }

  format(time: number): string {
    if (this.hasDates) {
      const date = this.zone.format(Math.round(1000 * this.toAxis(time)));
      return date.replace("T", " ").replace(/(?:(?::00)?\.000)?(?:Z|([-+]\d\d:\d\d))$/, " UTC$1");
    }
    const rounded = Number(time.toPrecision(12));
    const parts = [
      [Math.floor(rounded / 86_400), "d"],
      [Math.floor(rounded / 3600) % 24, "h"],
      [Math.floor(rounded / 60) % 60, "min"],
      [rounded % 60, "s"],
    ] as const;
    const shown = parts.filter(([amount]) => amount > 0);
    return shown.map(([amount, unit]) => `${formatValue(amount, 6)} ${unit}`).join(" ") || "0 s";
  }
}

/** The index of the time nearest to `time`, in a rising list. */
export function nearestFrame(times: readonly number[], time: number): number {
  const next = times.findIndex((each) => each >= time);
  if (next < 0) return times.length - 1;
  return next > 0 && time - times[next - 1] < times[next] - time ? next - 1 : next;
}
