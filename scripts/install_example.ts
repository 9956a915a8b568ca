import { rmSync } from "node:fs";
import { join } from "node:path";
import { type Package, tarballOf } from "./packages.ts";
import { inTempFolder, ROOT, run } from "./shell.ts";
import { installed } from "./tools.ts";

/** Installs an example app's own dependencies, and then our packages from the tarballs of dist/npm. */
export function installExample(app: string, packages: readonly Package[]): void {
  rmSync(join(installed(app), "@hulla"), { recursive: true, force: true });
  inTempFolder((folder) => {
    const tarballs = packages.map((pkg) => tarballOf(pkg, folder));
    run(["npm", "install", "--no-save", "--prefer-offline", ...tarballs], join(ROOT, app));
  });
}
