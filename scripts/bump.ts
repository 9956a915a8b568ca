// `deno task bump 2.1.0` gives every package, and the git package, that version.
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { PACKAGES } from "./packages.ts";
import { ROOT, write } from "./shell.ts";

const [version = ""] = Deno.args;
if (!/^(0|[1-9]\d*)(\.(0|[1-9]\d*)){2}(-[\da-z-]+(\.[\da-z-]+)*)?$/i.test(version)) {
  console.error(`Cannot bump to "${version}": give a version such as 2.1.0 or 2.1.0-rc.1`);
  Deno.exit(1);
}
for (const file of ["package.json", ...PACKAGES.map(({ folder }) => `${folder}/deno.json`)]) {
  replaceIn(file, /"version": "[^"]*"/, `"version": "${version}"`);
}
// The exact versions of siblings whose internals a package imports.
for (const file of ["deno.lock", ...PACKAGES.map(({ folder }) => `${folder}/deno.json`)]) {
  replaceIn(file, /"(jsr:@hulla\/[\w-]+)@[^"]*"/g, `"$1@${version}"`);
}
console.log(`Bumped to ${version}. Commit, then tag v${version}`);

function replaceIn(file: string, pattern: RegExp, replacement: string): void {
  const path = join(ROOT, file);
  write(path, readFileSync(path, "utf8").replace(pattern, replacement));
}
