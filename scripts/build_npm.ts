// Writes the npm packages to dist/npm: ESM, CommonJS, and declarations for each.
import { cpSync, readFileSync, rmSync } from "node:fs";
import { join } from "node:path";
import { compile } from "./compile.ts";
import { copyDocs, npmFolder, npmMetadata, PACKAGES } from "./packages.ts";
import { filesEndingIn, inTempFolder, write } from "./shell.ts";

inTempFolder((built) => {
  compile(join(built, "esm"), "esnext");
  compile(join(built, "cjs"), "commonjs");

  for (const pkg of PACKAGES) {
    const out = npmFolder(pkg);
    rmSync(out, { recursive: true, force: true });
    for (const format of ["esm", "cjs"]) {
      cpSync(join(built, format, pkg.folder), join(out, format), { recursive: true });
      pointDeclarationsAtJavaScript(join(out, format));
    }
    write(join(out, "cjs/package.json"), { type: "commonjs", sideEffects: false });

    const target = (format: string, file: string): Record<"types" | "default", string> => {
      const stem = `./${join(format, file).replace(/\.ts$/, "")}`;
      return { types: `${stem}.d.ts`, default: `${stem}.js` };
    };
    const entries = Object.entries(pkg.exports);
    write(join(out, "package.json"), {
      ...npmMetadata(pkg),
      type: "module",
      exports: Object.fromEntries(
        entries.map((
          [path, file],
        ) => [path, { import: target("esm", file), require: target("cjs", file) }]),
      ),
      // For resolvers that do not read `exports`.
      main: "./cjs/mod.js",
      types: "./cjs/mod.d.ts",
      ..."./adapter" in pkg.exports &&
        { typesVersions: { "*": { adapter: ["./cjs/adapter.d.ts"] } } },
    });
    copyDocs(pkg);
    console.log(`Built ${pkg.name}`);
  }
});

/** The compiler rewrites `./x.ts` to `./x.js` in JavaScript, but not in declarations. */
function pointDeclarationsAtJavaScript(folder: string): void {
  for (const path of filesEndingIn(".d.ts", folder)) {
    write(path, readFileSync(path, "utf8").replace(/("\.[\w./]+)\.ts"/g, '$1.js"'));
  }
}
