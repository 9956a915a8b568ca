import { symlinkSync } from "node:fs";
import { join } from "node:path";
import { compile } from "../scripts/compile.ts";
import { ENTRY_POINTS } from "../scripts/packages.ts";
import { inTempFolder, run, write } from "../scripts/shell.ts";
import { TSC } from "../scripts/tools.ts";
import type { Program } from "./type_programs.ts";

/** What checking a program cost. */
export interface CheckCost {
  instantiations: number;
  seconds: number;
}

/** Checks a program, and throws if it has an error. `options` are further compiler options. */
export type Check = (program: Program, options?: object) => CheckCost;

/**
 * Gives `work` the means to check programs against our declarations, as a user of the npm packages
 * would, and against the libraries in the folder `peers`.
 */
export function withChecker<T>(work: (check: Check, folder: string) => T, peers?: string): T {
  return inTempFolder((folder) => {
    compile(join(folder, "lib"), "esnext");
    if (peers) symlinkSync(peers, join(folder, "node_modules"));
    const paths = Object.fromEntries(
      Object.entries(ENTRY_POINTS).map((
        [name, file],
      ) => [name, [`./lib/${file.replace(/ts$/, "d.ts")}`]]),
    );
    const base = {
      strict: true,
      skipLibCheck: true,
      noEmit: true,
      lib: ["es2022", "dom"],
      types: [],
      paths,
    };
    return work((program, options) => {
      for (const [name, source] of Object.entries(program)) write(join(folder, name), source);
      write(join(folder, "tsconfig.json"), {
        compilerOptions: { ...base, ...options },
        files: Object.keys(program),
      });
      const report = run([...TSC, "--project", folder, "--extendedDiagnostics"]);
      const figure = (label: string): number =>
        Number(new RegExp(`^${label}: +([\\d.]+)`, "m").exec(report)![1]);
      return { instantiations: figure("Instantiations"), seconds: figure("Check time") };
    }, folder);
  });
}
