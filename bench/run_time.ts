import { join } from "node:path";
import { buildSync } from "esbuild";
import { inTempFolder, ROOT, run } from "../scripts/shell.ts";
import { installed, runtimes } from "../scripts/tools.ts";
import { median } from "./peers/median.ts";

/** The contests in peers/main.ts. */
export const CONTESTS: string[] = [
  "plain",
  "resolver",
  "router",
  "with",
  "template",
  "stub",
  "loopback",
  "result",
  "served",
  "batch",
  "batching",
  "burst",
  "paced",
  "collecting",
];

/** One contest's median nanoseconds, by runtime and then by library. */
export interface Timing {
  name: string;
  medians: Record<string, Record<string, number>>;
}

/** Runs contests on Deno, Node and Bun, from one bundle, so that all three run the same code. */
export function timeContests(contests: string[]): Timing[] {
  installed("bench/peers");
  const { Node, Bun } = runtimes();
  const commands = { Deno: [Deno.execPath(), "run", "-A"], Node: [Node], Bun: [Bun] };
  return inTempFolder((folder) => {
    const outfile = bundled("main", folder);
    return contests.map((contest) => {
      const timing: Timing = { name: contest, medians: {} };
      for (const [runtime, command] of Object.entries(commands)) {
        // A runtime's warnings follow the first line.
        const [printed] = run([...command, outfile, contest], folder).split("\n");
        const { name, medians } = JSON.parse(printed!);
        timing.name = name;
        timing.medians[runtime] = medians;
      }
      return timing;
    });
  });
}

/** Calls a second that each library's handler answers on loopback, by runtime and then by library. */
export function throughputs(): Record<string, Record<string, number>> {
  installed("bench/peers");
  const { Node } = runtimes();
  return inTempFolder((folder) => {
    const [load, host] = [bundled("load", folder), bundled("host", folder)];
    const under = (...command: string[]): Record<string, number> =>
      JSON.parse(run([Node, load, ...command, host], folder));
    return { Deno: under(Deno.execPath(), "run", "-A"), Node: under(Node) };
  });
}

/** The peak memory that one upload adds to a server, in MB: by work, by library and by runtime. */
export type UploadPeaks = Record<string, Record<string, Record<string, number>>>;

/** Each is the median of three fresh processes. */
export function uploadPeaks(): UploadPeaks {
  installed("bench/peers");
  const { Node, Bun } = runtimes();
  const commands = { Deno: [Deno.execPath(), "run", "-A"], Node: [Node], Bun: [Bun] };
  const mapOver = <T>(keys: string[], make: (key: string) => T): Record<string, T> =>
    Object.fromEntries(keys.map((key) => [key, make(key)]));
  return inTempFolder((folder) => {
    const program = bundled("upload", folder);
    const peakOf = (size: string, library: string, runtime: string): number => {
      const command = [...commands[runtime as "Node"], program, library, `${parseInt(size)}`, Node];
      return median([1, 2, 3].map(() => parseFloat(run(command, folder))));
    };
    return mapOver(
      ["10 MB", "100 MB"],
      (size) =>
        mapOver(
          ["ours", "oRPC"],
          (library) => mapOver(Object.keys(commands), (runtime) => peakOf(size, library, runtime)),
        ),
    );
  });
}

/** Bundles a program of bench/peers into `folder`, and gives its path. */
function bundled(name: string, folder: string): string {
  const outfile = join(folder, `${name}.mjs`);
  buildSync({
    entryPoints: [join(ROOT, `bench/peers/${name}.ts`)],
    outfile,
    bundle: true,
    format: "esm",
    // autocannon is CommonJS, and needs Node's own modules.
    ...name === "load"
      ? {
        platform: "node",
        banner: {
          js:
            'const require = globalThis.process.getBuiltinModule("module").createRequire(import.meta.url);',
        },
      }
      : { external: ["node:*"] },
  });
  return outfile;
}
