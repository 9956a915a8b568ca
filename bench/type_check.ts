import { symlinkSync } from "node:fs";
import { join } from "node:path";
import { createCompileCommand } from "../scripts/compile.ts";
import { ENTRY_POINTS } from "../scripts/packages.ts";
import { inTempFolder, inTempFolderAsync, run, runAsync, write } from "../scripts/shell.ts";
import { TSC } from "../scripts/tools.ts";
import type { Program } from "./type_programs.ts";

/** What checking a program cost. */
export interface CheckCost {
  instantiations: number;
  seconds: number;
}

/** Checks a program, and throws if it has an error. `options` are further compiler options. */
export type Check = (program: Program, options?: object) => CheckCost;

/** Like {@linkcode Check}, but checks share the CPU cores, so only `instantiations` is meaningful. */
export type ParallelCheck = (program: Program, options?: object) => Promise<CheckCost>;

/**
 * Passes `work` a function that checks programs against our declarations, as a user of the npm
 * packages would, and against the libraries in the folder `peers`.
 */
export function withChecker<T>(work: (check: Check, folder: string) => T, peers?: string): T {
  return inTempFolder((folder) => {
    installPackages(folder, peers);
    return work(
      (program, options) => parseCost(run(createCheckCommand(folder, folder, program, options))),
      folder,
    );
  });
}

/** Like {@linkcode withChecker}, for checks that are not timed and so can run in parallel. */
export function withParallelChecker<T>(
  work: (check: ParallelCheck) => Promise<T>,
  peers?: string,
): Promise<T> {
  return inTempFolderAsync((folder) => {
    installPackages(folder, peers);
    let count = 0;
    return work(async (program, options) => {
      const project = join(folder, `program_${count++}`);
      return parseCost(await runAsync(createCheckCommand(folder, project, program, options)));
    });
  });
}

function installPackages(folder: string, peers?: string): void {
  run(createCompileCommand(join(folder, "lib"), "esnext"));
  if (peers) symlinkSync(peers, join(folder, "node_modules"));
}

/** Writes a program into `project`, to be checked against the packages installed in `folder`. */
function createCheckCommand(
  folder: string,
  project: string,
  program: Program,
  options?: object,
): string[] {
  const paths = Object.fromEntries(
    Object.entries(ENTRY_POINTS).map((
      [name, file],
    ) => [name, [join(folder, "lib", file.replace(/ts$/, "d.ts"))]]),
  );
  for (const [name, source] of Object.entries(program)) write(join(project, name), source);
  write(join(project, "tsconfig.json"), {
    compilerOptions: {
      strict: true,
      skipLibCheck: true,
      noEmit: true,
      lib: ["es2022", "dom"],
      types: [],
      paths,
      ...options,
    },
    files: Object.keys(program),
  });
  return [...TSC, "--project", project, "--extendedDiagnostics"];
}

function parseCost(report: string): CheckCost {
  const figure = (label: string): number =>
    Number(new RegExp(`^${label}: +([\\d.]+)`, "m").exec(report)![1]);
  return { instantiations: figure("Instantiations"), seconds: figure("Check time") };
}
