import { slowerFormat } from "./report.mjs";

const escapeXml = (text) => text.replace(/[<>&]/g, (found) => `&#${found.charCodeAt(0)};`);

const COLOURS = { cyclesafe: "#0969da", typia: "#bf8700", "fast-json-stringify": "#8c959f" };
const [LEFT, WIDTH, BAR, TOP] = [280, 440, 11, 56];

/** Bars of each serializer's speed as a multiple of `JSON.stringify`'s, for the cases that all of them can take. */
export function chartOf(runs) {
  const [{ runtime, results }] = runs;
  const groups = results
    .filter(({ ratios }) => "typia" in ratios)
    .map(({ name }) => slowerFormat(runs, runtime, name, "JSON.stringify"))
    .map(({ name, ratios }) => ({
      name,
      bars: Object.keys(COLOURS)
        .map((peer) => [peer, ratios["JSON.stringify"] / (peer === "cyclesafe" ? 1 : ratios[peer])])
        .filter(([, speed]) => speed > 0),
    }));
  const scale = WIDTH / Math.max(...groups.flatMap(({ bars }) => bars.map(([, speed]) => speed)));
  const text = (x, y, content, rest = "") => `<text x="${x.toFixed(1)}" y="${y}"${rest}>${escapeXml(content)}</text>`;
  const rect = (x, y, width, peer) =>
    `<rect x="${x}" y="${y}" width="${width.toFixed(1)}" height="${BAR - 1}" fill="${COLOURS[peer]}"/>`;

  let y = TOP;
  const rows = groups.flatMap(({ name, bars }) => {
    const shapes = bars.flatMap(([peer, speed], index) => [
      rect(LEFT, y + index * BAR, speed * scale, peer),
      text(LEFT + Math.max(speed, 1) * scale + 4, y + index * BAR + 9, `${speed.toFixed(1)}×`, ' font-size="10"'),
    ]);
    const label = text(LEFT - 8, y + (bars.length * BAR) / 2 + 4, name, ' text-anchor="end"');
    y += bars.length * BAR + 10;
    return [label, ...shapes];
  });
  const legend = Object.keys(COLOURS).flatMap((peer, index) => [
    rect(LEFT + index * 100, 32, 10, peer),
    text(LEFT + index * 100 + 14, 41, peer),
  ]);
  const line = (LEFT + scale).toFixed(1);
  return [
    `<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 ${LEFT + WIDTH + 50} ${y}" width="${LEFT + WIDTH + 50}" font-family="sans-serif" font-size="12">`,
    '<rect width="100%" height="100%" fill="white"/>',
    text(LEFT, 20, `Speed as a multiple of JSON.stringify (the line), ${runtime}`, ' font-weight="bold"'),
    ...legend,
    ...rows,
    `<path d="M${line} ${TOP - 4}V${y - 6}" stroke="black" stroke-dasharray="3"/>`,
    "</svg>\n",
  ].join("\n");
}
