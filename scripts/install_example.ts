import { rmSync } from "node:fs";
import { join } from "node:path";
import type { Package } from "./packages.ts";
import { ROOT, run } from "./shell.ts";
import { getTarball } from "./tarballs.ts";
import { installed } from "./tools.ts";

/** Installs an example app's own dependencies, and then our packages from the tarballs in dist/pack. */
export function installExample(app: string, packages: readonly Package[]): void {
  rmSync(join(installed(app), "@hulla"), { recursive: true, force: true });
  run(
    ["npm", "install", "--no-save", "--prefer-offline", ...packages.map(getTarball)],
    join(ROOT, app),
  );
}
