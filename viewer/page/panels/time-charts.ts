import uPlot from "uplot";
import type { Chart, Dataset } from "../../dataset.js";
import { box } from "../dom.js";
import { Clock, formatQuantity, nearestFrame, withUnits } from "../format.js";
import type { State } from "../state.js";
import { axis, LINE_COLOURS, Plot } from "./plot.js";

const HEIGHT = 190;
/** For each step between ticks, s: the usual label, then those at a new year, month and day. */
const DATE_LABELS = [
  [365 * 86_400, "{YYYY}", null, null, null, null, null, null, 1],
  [28 * 86_400, "{MMM}", "\n{YYYY}", null, null, null, null, null, 1],
  [86_400, "{D} {MMM}", "\n{YYYY}", null, null, null, null, null, 1],
  [60, "{HH}:{mm}", "\n{D} {MMM} {YYYY}", null, "\n{D} {MMM}", null, null, null, 1],
  [0.001, "{HH}:{mm}:{ss}", "\n{D} {MMM} {YYYY}", null, "\n{D} {MMM}", null, null, null, 1],
];

/** A column of charts over time. A line on each shows the frame, and a click goes to that time. */
export class TimeCharts {
  readonly root = box("charts");
  private readonly dataset: Dataset;
  private readonly state: State;
  private readonly clock: Clock;
  private plots: { plot: Plot; showFrame: () => void }[] = [];

  constructor(dataset: Dataset, state: State) {
    this.dataset = dataset;
    this.state = state;
    this.clock = new Clock(dataset);
    state.watch(["frame"], () => {
      for (const { showFrame } of this.plots) showFrame();
    });
  }

  show(charts: readonly Omit<Chart, "group">[]): void {
    for (const { plot } of this.plots) plot.destroy();
    this.plots = charts.flatMap((chart) => {
      const parts = Math.ceil(chart.lines.length / LINE_COLOURS.length);
      const partOf = (k: number) => chart.lines.slice(k * LINE_COLOURS.length, (k + 1) * LINE_COLOURS.length);
      return Array.from({ length: parts }, (_, k) => this.create({ ...chart, lines: partOf(k) }));
    });
    this.root.replaceChildren(...this.plots.map(({ plot }) => plot.root));
  }

  private create({
    title,
    quantity,
    units,
    times,
    lines,
  }: Omit<Chart, "group">): (typeof this.plots)[number] {
    const { clock, state, dataset } = this;
    const marker = box("now");
    let row = 0;
    const showFrame = (): void => {
      const time = dataset.times[state.now.frame];
      const left = plot.chart.valToPos(clock.toAxis(time), "x");
      marker.hidden = !(left >= -0.5 && left <= plot.chart.bbox.width / uPlot.pxRatio + 0.5);
      marker.style.left = `${left}px`;
      row = nearestFrame(times, time);
      plot.chart.setLegend({ idx: row });
    };
    // Away from the pointer, the key gives the values of the frame.
    const series = lines.map(({ label, values, isDashed }, k): uPlot.Series => {
      const value: uPlot.Series.Value = (_chart, _value, _series, at) =>
        formatQuantity(values[at ?? row], units);
      const dash = isDashed ? [6, 4] : undefined;
      return { label, value, dash, stroke: LINE_COLOURS[k], width: 2, points: { show: times.length < 3 } };
    });
    const dates = clock.hasDates ? { values: DATE_LABELS, size: 38 } : {};
    const plot = new Plot(
      title,
      {
        height: HEIGHT,
        tzDate: (seconds) => uPlot.tzDate(clock.wallDate(seconds), "UTC"),
        scales: { x: { time: clock.hasDates } },
        axes: [{ ...axis(clock.axisLabel, false), ...dates }, axis(withUnits(quantity, units), true)],
        series: [
          { label: "Time", value: (_chart, _value, _series, at) => clock.format(times[at ?? row]) },
          ...series,
        ],
        hooks: { draw: [() => queueMicrotask(showFrame)] },
      },
      [times.map((time) => clock.toAxis(time)), ...lines.map(({ values }) => [...values])],
    );
    plot.chart.over.append(marker);
    plot.chart.over.onclick = ({ offsetX }) => {
      state.set({ frame: nearestFrame(dataset.times, clock.fromAxis(plot.chart.posToVal(offsetX, "x"))) });
    };
    return { plot, showFrame };
  }
}
