import type uPlot from "uplot";
import { formatQuantity } from "../format.js";
import type { ProfileLines } from "../profile-lines.js";
import { axis, Plot } from "./plot.js";

const HEIGHT = 210;

/** The section along a path. `highest` is the greatest head in the run, which keeps the axis still in play. */
export class ProfilePlot {
  readonly plot: Plot;

  constructor(highest: ProfileLines) {
    const line = (label: string, stroke: string, more: uPlot.Series = {}): uPlot.Series => ({
      label,
      stroke,
      width: 1.25,
      points: { show: false },
      value: (_, value) => formatQuantity(value, "m"),
      ...more,
    });
    const range = ({ series, data }: uPlot): uPlot.Range.MinMax => {
      const [first, last] = series[0].idxs ?? [];
      return levelsBetween(highest, data[0][(first ?? 0) - 1], data[0][(last ?? Infinity) + 1]);
    };
    this.plot = new Plot(
      "",
      {
        height: HEIGHT,
        scales: { x: { time: false }, y: { range } },
        axes: [axis("Distance along the conduits from A (m)", false), axis("Elevation (m)", true)],
        series: [
          line("Distance", ""),
          line("Floor", "#5b4632", { fill: "#b89b7240", fillTo: ({ scales }) => scales.y.min ?? 0 }),
          line("Ceiling", "#7d8791"),
          line("Water level", "#1479e0", { width: 1.5 }),
          line("Head under pressure", "#c9331f", { width: 1.5, dash: [5, 3] }),
        ],
        bands: [{ series: [3, 1], fill: "#58a9f2b0" }],
      },
      columnsOf(highest),
    );
  }

  /** Keeps the zoom. */
  show(title: string, lines: ProfileLines): void {
    this.plot.heading.textContent = title;
    this.plot.chart.setData(columnsOf(lines), false);
    this.plot.chart.redraw();
  }
}

function columnsOf({ distance, floor, ceiling, water, head }: ProfileLines): uPlot.AlignedData {
  return [distance, floor, ceiling, water, head];
}

function levelsBetween(lines: ProfileLines, start = 0, end = Infinity): uPlot.Range.MinMax {
  const { distance, floor, ceiling, water, head } = lines;
  let [low, high] = [Infinity, -Infinity];
  for (let k = 0; k < distance.length; k++) {
    if (distance[k] < start || distance[k] > end) continue;
    low = Math.min(low, floor[k]);
    high = Math.max(high, ceiling[k] ?? floor[k], head[k] ?? water[k] ?? floor[k]);
  }
  const margin = 0.08 * (high - low) || 1;
  return [low - margin, high + margin];
}
