import { join } from "node:path";
import { buildSync } from "esbuild";
import { inTempFolder, ROOT, run } from "../scripts/shell.ts";
import { installed, runtimes } from "../scripts/tools.ts";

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
    const outfile = join(folder, "contests.mjs");
    const entryPoints = [join(ROOT, "bench/peers/main.ts")];
    buildSync({ entryPoints, outfile, bundle: true, format: "esm", external: ["node:*"] });
    return contests.map((contest) => {
      const timing: Timing = { name: contest, medians: {} };
      for (const [runtime, command] of Object.entries(commands)) {
        const { name, medians } = JSON.parse(run([...command, outfile, contest], folder));
        timing.name = name;
        timing.medians[runtime] = medians;
      }
      return timing;
    });
  });
}
