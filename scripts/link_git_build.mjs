// Runs on Node when npm installs from git. There the packages are folders of one package, so their
// imports of each other become relative. Core needs none of this: the package has its name.
import { readdirSync, readFileSync, writeFileSync } from "node:fs";
import { dirname, join, relative } from "node:path";

const BUILD = "dist/git";
const ENTRY_POINTS = {
  "@hulla/api-request": "request/mod.js",
  "@hulla/api-request/openapi": "request/openapi.js",
  "@hulla/api-request/internal": "request/internal.js",
  "@hulla/control": "control/mod.js",
};

for (const name of readdirSync(BUILD, { recursive: true, encoding: "utf8" })) {
  if (!name.endsWith(".js") && !name.endsWith(".d.ts")) continue;
  const file = join(BUILD, name);
  let code = readFileSync(file, "utf8");
  for (const [specifier, target] of Object.entries(ENTRY_POINTS)) {
    const path = relative(dirname(name), target).replaceAll("\\", "/");
    // At the start of a line, so that the examples in doc comments stay as they are.
    code = code.replace(
      new RegExp(`^((?:import|export) .* from )"${specifier}"`, "gm"),
      `$1"./${path}"`,
    );
  }
  writeFileSync(file, code);
}
