import { availableParallelism, cpus } from "node:os";
import { readJSON } from "../scripts/packages.ts";
import { run } from "../scripts/shell.ts";
import { runtimes, TSC } from "../scripts/tools.ts";
import type { Figures } from "./measure.ts";
import { IMPORTS, PEER_IMPORTS } from "./size.ts";
import { comparisons } from "./comparisons.ts";

const whole = (n: number): string => Math.round(n).toLocaleString("en");
const duration = (ns: number): string =>
  ns < 1000
    ? `${ns.toFixed(1)} ns`
    : `${(ns / 1000).toLocaleString("en", { maximumFractionDigits: 1 })} µs`;
const table = (head: string[], rows: string[][]): string =>
  [head, head.map(() => "---"), ...rows].map((cells) => `| ${cells.join(" | ")} |`).join("\n");

/** The figures as Markdown. */
export function report(figures: Figures): string {
  return [
    table(
      ["Our cost ÷ theirs (under 1, we cost less)", "Ratio"],
      comparisons(figures).map(({ label, ratio }) => [label, ratio.toFixed(2)]),
    ),
    "![The same ratios, as bars](performance.svg)",
    "## Every figure",
    setting(),
    "### Type checking",
    typeTable(figures),
    "### Completing a route's name, among 1,000",
    table(
      ["Library", "After an edit"],
      Object.entries(figures.completions).map(([library, ms]) => [library, `${whole(ms)} ms`]),
    ),
    "### Run time: the median for one operation, and its ratio to the first row of its work",
    timeTable(figures),
    "### Served calls a second, on loopback",
    rateTable(figures),
    "### Peak memory that one upload adds to a server",
    uploadTable(figures),
    "### Bytes, minified and gzipped",
    byteTable(figures),
    "### The OpenAPI generator, beyond loading it",
    table(
      ["Operations", "Time", "Growth in memory"],
      figures.generator.map((
        { operations, seconds, mebibytes },
      ) => [whole(operations), `${seconds.toFixed(1)} s`, `${whole(mebibytes)} MiB`]),
    ),
  ].join("\n\n");
}

function setting(): string {
  const { Node, Bun } = runtimes();
  const version = (command: string[]): string =>
    /\d+\.\d+\.\d+/.exec(run([...command, "--version"]))![0];
  const peers = Object.entries(
    readJSON<{ devDependencies: object }>("bench/peers/package.json").devDependencies,
  )
    .filter(([name]) => !name.startsWith("@types/"))
    .map(([name, range]) =>
      range.startsWith("npm:") ? range.slice(4).replace(/@(?=\d)/, " ") : `${name} ${range}`
    );
  return `Measured on ${availableParallelism()} cores of ${
    cpus()[0]!.model
  } (${Deno.build.os}), with Deno ${Deno.version.deno}, ` +
    `Node ${version([Node])}, Bun ${version([Bun])} and TypeScript ${version(TSC)}, against ${
      peers.join(", ")
    }.`;
}

function typeTable({ types }: Figures): string {
  const rows = Object.entries(types).flatMap(([work, costs]) =>
    Object.entries(costs).map(([library, { instantiations, seconds }], i) => [
      i ? "" : work,
      library,
      whole(instantiations),
      `${seconds.toFixed(2)} s`,
    ])
  );
  return table(["Work", "", "Instantiations", "Check time"], rows);
}

function timeTable({ timings }: Figures): string {
  const rows = timings.flatMap(({ name, medians }) =>
    Object.keys(medians.Deno!).map((library, i) => [
      i ? "" : name,
      library,
      ...Object.values(medians).map((times) => {
        const ratio = (times[library]! / Object.values(times)[0]!).toFixed(2);
        return duration(times[library]!) + (i ? ` (${ratio})` : "");
      }),
    ])
  );
  return table(["Work", "", ...Object.keys(timings[0]!.medians)], rows);
}

function byteTable({ bytes }: Figures): string {
  return table(
    ["Package", "Imports", "Bytes"],
    Object.entries({ ...IMPORTS, ...PEER_IMPORTS }).map(([name, source]) => {
      const names = [...source.matchAll(/{ (.*?) }/g)].map(([, list]) => list).join(", ");
      return [name, `\`${names}\``, whole(bytes[name]!)];
    }),
  );
}

function uploadTable({ uploads }: Figures): string {
  const rows = Object.entries(uploads).flatMap(([size, byLibrary]) =>
    Object.entries(byLibrary).map(([library, peaks], i) => [
      i ? "" : size,
      library,
      ...Object.values(peaks).map((peak) => `${whole(peak)} MB`),
    ])
  );
  return table(["File", "", ...Object.keys(uploads["10 MB"]!.ours!)], rows);
}

function rateTable({ rates }: Figures): string {
  const libraries = Object.keys(rates.Deno!);
  const rows = libraries.map((
    library,
  ) => [library, ...Object.values(rates).map((each) => whole(each[library]!))]);
  return table(["Library", ...Object.keys(rates)], rows);
}
