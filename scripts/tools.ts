import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { ROOT, run, write } from "./shell.ts";

/** Installs what a folder's lock file lists, unless that is done, and gives its `node_modules`. */
export function installed(folder: string): string {
  const modules = join(ROOT, folder, "node_modules");
  const lock = readFileSync(join(ROOT, folder, "package-lock.json"), "utf8");
  const stamp = join(modules, ".installed-lock.json");
  if (!existsSync(stamp) || readFileSync(stamp, "utf8") !== lock) {
    run(["npm", "ci"], join(ROOT, folder));
    write(stamp, lock);
  }
  return modules;
}

/** The path of a file in one of the packages that scripts/tools/package.json lists. */
export function tool(path: string): string {
  return join(installed("scripts/tools"), path);
}

/** The executables of the runtimes, other than Deno, that the packages support. */
export function runtimes(): Record<"Node 20" | "Node" | "Bun 1.3" | "Bun", string> {
  return {
    "Node 20": tool("node-20/bin/node"),
    "Node": tool("node-current/bin/node"),
    "Bun 1.3": tool("bun-1.3/bin/bun.exe"),
    "Bun": tool("bun/bin/bun.exe"),
  };
}

/** The command for the workspace's own TypeScript compiler, which needs nothing but Deno. */
export const TSC: string[] = [
  Deno.execPath(),
  "run",
  "-A",
  join(ROOT, "node_modules/typescript/lib/tsc.js"),
];

/** The command for TypeScript 7, the native compiler, which starts and checks much faster. */
export function nativeTSC(): string[] {
  return [runtimes().Node, tool("typescript-7/bin/tsc")];
}
