const PANEL = { width: 300, height: 230, left: 48, right: 22, top: 26, bottom: 40 };
const COLOURS = ["#0b6fb8", "#d1620b"];
const MOST_POINTS = 250;

/** An SVG of panels side by side. Each of a panel's lines has one value for every whole x from 0. */
export function drawPlot(panels, labels) {
  const width = PANEL.width * panels.length;
  const drawn = panels.map(
    (panel, k) => `<g transform="translate(${k * PANEL.width})">${drawPanel(panel, labels)}</g>`,
  );
  return [
    `<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 ${width} ${PANEL.height}" font-family="sans-serif" font-size="11">`,
    `<title>${labels.y} against ${labels.x}</title>`,
    `<rect width="${width}" height="${PANEL.height}" fill="white"/>`,
    ...drawn,
    "</svg>\n",
  ].join("\n");
}

function drawPanel({ title, lines }, labels) {
  const all = Object.values(lines);
  const last = all[0].length - 1;
  const reach = Math.ceil(Math.max(...all.flat().map(Math.abs)));
  const across = (x) => (PANEL.left + (x / last) * (PANEL.width - PANEL.left - PANEL.right)).toFixed(1);
  const up = (y) =>
    (PANEL.top + (0.5 - y / reach / 2) * (PANEL.height - PANEL.top - PANEL.bottom)).toFixed(1);
  const text = (x, y, words, more = 'text-anchor="middle"') =>
    `<text x="${x}" y="${y}" ${more}>${words}</text>`;
  const stride = Math.ceil(last / MOST_POINTS);
  return [
    text(across(last / 2), 16, title),
    text(across(last / 2), PANEL.height - 8, labels.x),
    text(-up(0), 14, labels.y, 'text-anchor="middle" transform="rotate(-90)"'),
    ...[0, last / 2, last].map((x) => text(across(x), PANEL.height - PANEL.bottom + 15, x)),
    ...[-1, -0.5, 0, 0.5, 1].flatMap((share) => [
      `<path d="M${across(0)} ${up(share * reach)}H${across(last)}" stroke="#ddd"/>`,
      text(PANEL.left - 5, Number(up(share * reach)) + 4, share * reach, 'text-anchor="end"'),
    ]),
    ...Object.entries(lines).flatMap(([name, values], k) => {
      const points = values.flatMap((y, x) => (x % stride === 0 ? [`${across(x)},${up(y)}`] : []));
      return [
        `<polyline points="${points.join(" ")}" fill="none" stroke="${COLOURS[k]}" stroke-width="1.5"/>`,
        text(PANEL.left + 6 + 50 * k, PANEL.top + 13, name, `fill="${COLOURS[k]}"`),
      ];
    }),
  ].join("\n");
}
