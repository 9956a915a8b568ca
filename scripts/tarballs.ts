import { mkdirSync, rmSync } from "node:fs";
import { dirname, join } from "node:path";
import { GENERATOR, type Package, PACKAGES, tarballOf } from "./packages.ts";
import { ROOT } from "./shell.ts";

/** The folder of the tarballs that an app installs. The generator's is in its `dev` subfolder. */
export const PACK_FOLDER: string = join(ROOT, "dist/pack");

/** The path of a package's tarball, under the name that `npm pack` uses. */
export function getTarball(pkg: Package): string {
  const file = `${pkg.name.slice(1).replace("/", "-")}-${pkg.version}.tgz`;
  return join(PACK_FOLDER, pkg === GENERATOR ? "dev" : "", file);
}

/** Replaces dist/pack with tarballs of the packages in dist/npm. */
export function packTarballs(): void {
  rmSync(PACK_FOLDER, { recursive: true, force: true });
  mkdirSync(join(PACK_FOLDER, "dev"), { recursive: true });
  for (const pkg of PACKAGES) tarballOf(pkg, dirname(getTarball(pkg)));
}
