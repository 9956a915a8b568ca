import { cpSync, readFileSync, rmSync } from "node:fs";
import { join } from "node:path";
import { createCompileCommand, createGeneratorCompileCommand } from "./compile.ts";
import {
  COMMAND,
  copyDocs,
  GENERATOR,
  npmFolder,
  npmMetadata,
  type Package,
  SHIPPED,
  typesVersions,
} from "./packages.ts";
import { filesEndingIn, inTempFolderAsync, runAsync, waitForAll, write } from "./shell.ts";

/** Writes the packages to dist/npm: ESM, CommonJS, and declarations for each. The generator is ESM only. */
export function buildNpm(): Promise<void> {
  return inTempFolderAsync(buildIn);
}

async function buildIn(built: string): Promise<void> {
  await waitForAll([
    runAsync(createCompileCommand(join(built, "esm"), "esnext")),
    runAsync(createCompileCommand(join(built, "cjs"), "commonjs")),
    runAsync(createGeneratorCompileCommand(join(built, "generator/esm"))),
  ]);

  for (const pkg of SHIPPED) {
    const entries = Object.entries(pkg.exports).map(([path, file]) => [
      path,
      { import: target("esm", file), require: target("cjs", file) },
    ]);
    assemble(pkg, built, ["esm", "cjs"], {
      exports: Object.fromEntries(entries),
      // For resolvers that do not read `exports`.
      main: "./cjs/mod.js",
      types: "./cjs/mod.d.ts",
      ...typesVersions(pkg, "cjs"),
    });
    write(join(npmFolder(pkg), "cjs/package.json"), { type: "commonjs", sideEffects: false });
  }
  assemble(GENERATOR, join(built, "generator"), ["esm"], {
    exports: { ".": target("esm", "mod.ts") },
    bin: { [COMMAND]: "esm/cli.js" },
  });
}

function assemble(pkg: Package, built: string, formats: string[], entryFields: object): void {
  const out = npmFolder(pkg);
  rmSync(out, { recursive: true, force: true });
  for (const format of formats) {
    cpSync(join(built, format, pkg.folder), join(out, format), { recursive: true });
    pointDeclarationsAtJavaScript(join(out, format));
  }
  write(join(out, "package.json"), { ...npmMetadata(pkg), type: "module", ...entryFields });
  copyDocs(pkg);
  console.log(`Built ${pkg.name}`);
}

function target(format: string, file: string): Record<"types" | "default", string> {
  const stem = `./${join(format, file).replace(/\.ts$/, "")}`;
  return { types: `${stem}.d.ts`, default: `${stem}.js` };
}

/** The compiler rewrites `./x.ts` to `./x.js` in JavaScript, but not in declarations. */
function pointDeclarationsAtJavaScript(folder: string): void {
  for (const path of filesEndingIn(".d.ts", folder)) {
    write(path, readFileSync(path, "utf8").replace(/("\.[\w./]+)\.ts"/g, '$1.js"'));
  }
}
