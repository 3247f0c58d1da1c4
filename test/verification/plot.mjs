const PANEL = { width: 320, height: 240, left: 52, right: 16, top: 26, bottom: 40 };
const LEGEND_HEIGHT = 24;
const COLOURS = ["#0b6fb8", "#d1620b"];
const MOST_POINTS = 400;

const text = (x, y, words, more = 'text-anchor="middle"') =>
  `<text x="${x}" y="${y}" ${more}>${words}</text>`;

/**
 * An SVG of panels side by side, `columns` to a row. A panel has a `title`, the labels `x` and `y`, `lines`
 * of [x, y] pairs by name, and perhaps `measured` pairs, which are drawn as dots. `credit` is their source.
 */
export function drawPlot(title, panels, { columns = panels.length, credit } = {}) {
  const width = PANEL.width * columns;
  const foot = PANEL.height * Math.ceil(panels.length / columns);
  const height = foot + LEGEND_HEIGHT;
  const corner = (k) => `${(k % columns) * PANEL.width} ${Math.floor(k / columns) * PANEL.height}`;
  const legend = Object.keys(panels[0].lines).map(
    (name, k) => `<tspan fill="${COLOURS[k]}">— ${name}</tspan>`,
  );
  if (credit) legend.push(`• measured: ${credit}`);
  return [
    `<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 ${width} ${height}" font-family="sans-serif" font-size="11">`,
    `<title>${title}</title>`,
    `<rect width="${width}" height="${height}" fill="white"/>`,
    ...panels.map((panel, k) => `<g transform="translate(${corner(k)})">${drawPanel(panel)}</g>`),
    text(width / 2, foot + 14, legend.join("&#8195;")),
    "</svg>\n",
  ].join("\n");
}

/** Round numbers that span the values, and a value's place from `start` to `end` in the picture. */
function axis(values, start, end) {
  const [low, high] = [Math.min(...values), Math.max(...values)];
  const decade = 10 ** Math.floor(Math.log10((high - low) / 7));
  const gap = decade * [1, 2, 5, 10].find((each) => 7 * each * decade >= high - low);
  const [first, last] = [Math.floor(low / gap + 0.01), Math.ceil(high / gap - 0.01)];
  return {
    ticks: Array.from({ length: last - first + 1 }, (_, k) => Number(((first + k) * gap).toPrecision(6))),
    place: (value) => Number((start + ((end - start) * (value / gap - first)) / (last - first)).toFixed(1)),
  };
}

function drawPanel({ title, x: xLabel, y: yLabel, lines, measured = [] }) {
  const [left, right] = [PANEL.left, PANEL.width - PANEL.right];
  const [top, bottom] = [PANEL.top, PANEL.height - PANEL.bottom];
  const all = [...Object.values(lines).flat(), ...measured];
  const [xs, ys] = [0, 1].map((k) => all.map((pair) => pair[k]));
  const [across, up] = [axis(xs, left, right), axis(ys, bottom, top)];
  const point = ([x, y]) => `${across.place(x)},${up.place(y)}`;
  const dots = measured.map((pair) => `M${point(pair)}h0`).join("");
  return [
    text((left + right) / 2, 16, title),
    text((left + right) / 2, PANEL.height - 8, xLabel),
    text(-(top + bottom) / 2, 14, yLabel, 'text-anchor="middle" transform="rotate(-90)"'),
    ...across.ticks.map((x) => text(across.place(x), bottom + 15, x)),
    ...up.ticks.flatMap((y) => [
      `<path d="M${left} ${up.place(y)}H${right}" stroke="#ddd"/>`,
      text(left - 5, up.place(y) + 4, y, 'text-anchor="end"'),
    ]),
    ...(dots ? [`<path d="${dots}" stroke="#222" stroke-width="3" stroke-linecap="round"/>`] : []),
    ...Object.values(lines).map((pairs, k) => {
      const stride = Math.ceil((pairs.length - 1) / MOST_POINTS);
      const points = pairs.filter((_, row) => row % stride === 0).map(point);
      return `<polyline points="${points.join(" ")}" fill="none" stroke="${COLOURS[k]}" stroke-width="1.5"/>`;
    }),
  ].join("\n");
}
