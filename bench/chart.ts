import type { Comparison } from "./comparisons.ts";

const WIDTH = 860;
const MIDDLE = 660;
const TOP = 64;
const ROW = 26;
const PER_DOUBLING = 60;

/** An SVG of bars that reach left of 1× where we are ahead and right where we lose, on a log scale. */
export function chart(rows: Comparison[]): string {
  const height = TOP + rows.length * ROW + 12;
  const text = (x: number, y: number, anchor: string, content: string): string =>
    `<text x="${x}" y="${y}" text-anchor="${anchor}">${
      content.replace(/&/g, "&amp;").replace(/</g, "&lt;")
    }</text>`;
  const bars = rows.map(({ label, ratio }, i) => {
    const y = TOP + i * ROW;
    const end = Math.round(MIDDLE + Math.log2(ratio) * PER_DOUBLING);
    const ahead = ratio < 1;
    return text(16, y + 13, "start", label) +
      `<rect x="${Math.min(end, MIDDLE)}" y="${y}" width="${
        Math.abs(end - MIDDLE)
      }" height="17" fill="${ahead ? "#1f6f8b" : "#c8662b"}"/>` +
      text(end + (ahead ? -6 : 6), y + 13, ahead ? "end" : "start", `${ratio.toFixed(2)}×`);
  });
  return [
    `<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 ${WIDTH} ${height}" font-family="system-ui, sans-serif" font-size="13" fill="#222">`,
    `<rect width="${WIDTH}" height="${height}" fill="#fff"/>`,
    `<g font-size="16" font-weight="bold">${
      text(16, 28, "start", "Our cost as a multiple of a peer's (log scale)")
    }</g>`,
    text(MIDDLE - 10, TOP - 12, "end", "← we cost less") +
    text(MIDDLE + 10, TOP - 12, "start", "we cost more →"),
    ...bars,
    `<path d="M${MIDDLE} ${TOP - 24}V${height - 12}" stroke="#222"/>`,
    "</svg>\n",
  ].join("\n");
}
