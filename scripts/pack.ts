// Packs dist/npm into dist/pack, to be installed with npm. The generator goes apart, into dist/pack/dev.
import { mkdirSync, rmSync } from "node:fs";
import { join } from "node:path";
import { GENERATOR, SHIPPED, tarballOf } from "./packages.ts";
import { ROOT } from "./shell.ts";

const folder = join(ROOT, "dist/pack");
rmSync(folder, { recursive: true, force: true });
mkdirSync(join(folder, "dev"), { recursive: true });
for (const pkg of SHIPPED) tarballOf(pkg, folder);
tarballOf(GENERATOR, join(folder, "dev"));
console.log(`\nIn your project, run: npm install ${JSON.stringify(folder)}/*.tgz`);
