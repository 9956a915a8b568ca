// Writes the same packages as build_npm.ts, with dnt. It needs JSR, and CI has not run it.
import { join } from "node:path";
import {
  COMMAND,
  copyDocs,
  ENTRY_POINTS,
  GENERATOR,
  importsOf,
  npmFolder,
  npmMetadata,
  packageOf,
  PACKAGES,
  typesVersions,
  versionRange,
} from "./packages.ts";
import { ROOT } from "./shell.ts";
import { packTarballs } from "./tarballs.ts";

// In a variable, so that nothing which walks the imports (checks, the lock file) reaches for JSR.
const DNT = "jsr:@deno/dnt@^0.43";
const { build, emptyDir } = await import(DNT);

for (const pkg of PACKAGES) {
  await emptyDir(npmFolder(pkg));
  await build({
    entryPoints: Object.entries(pkg.exports).map(([name, file]) => ({
      ...name === "./cli" ? { kind: "bin", name: COMMAND } : { name },
      path: join(ROOT, pkg.folder, file),
    })),
    outDir: npmFolder(pkg),
    ...pkg === GENERATOR && { scriptModule: false },
    shims: {},
    // Each would patch a global at import. A plain `false` throws.
    polyfills: { objectHasOwn: false, errorCause: false },
    test: false,
    // Both would fetch our own core from npm, where this version may not be yet. check_npm.ts follows.
    typeCheck: false,
    skipNpmInstall: true,
    compilerOptions: { lib: ["ES2022", "DOM", "DOM.Iterable"], target: "ES2022" },
    // Only those that the package imports: dnt refuses a mapping that is unused.
    mappings: Object.fromEntries(
      importsOf(pkg).map((specifier) => {
        const name = packageOf(specifier);
        const subPath = specifier.slice(name.length + 1);
        const mapping = {
          name,
          version: versionRange(pkg, name),
          peerDependency: true,
          ...subPath && { subPath },
        };
        return [join(ROOT, ENTRY_POINTS[specifier]!), mapping];
      }),
    ),
    package: { ...npmMetadata(pkg), ...pkg !== GENERATOR && typesVersions(pkg, "script") },
    postBuild: (): void => copyDocs(pkg),
  });
}
packTarballs();
