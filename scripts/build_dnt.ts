// Writes the same five packages as build_npm.ts, with dnt. It needs JSR, and CI has not run it.
import { join } from "node:path";
import { copyDocs, ENTRY_POINTS, npmFolder, npmMetadata, PACKAGES } from "./packages.ts";
import { ROOT } from "./shell.ts";

// In a variable, so that nothing which walks the imports (checks, the lock file) reaches for JSR.
const DNT = "jsr:@deno/dnt@^0.43";
const { build, emptyDir } = await import(DNT);

/** Of core's entry points, those that each package imports: dnt refuses a mapping that is unused. */
const USES: Record<string, string[]> = {
  core: [],
  request: ["@hulla/api"],
  query: ["@hulla/api/adapter"],
  swr: ["@hulla/api/adapter"],
  control: ["@hulla/api/adapter"],
};

for (const pkg of PACKAGES) {
  await emptyDir(npmFolder(pkg));
  await build({
    entryPoints: Object.entries(pkg.exports).map(([name, file]) => ({
      name,
      path: join(ROOT, pkg.folder, file),
    })),
    outDir: npmFolder(pkg),
    shims: {},
    test: false,
    // Both would fetch our own core from npm, where this version may not be yet. check_npm.ts follows.
    typeCheck: false,
    skipNpmInstall: true,
    compilerOptions: { lib: ["ES2022", "DOM", "DOM.Iterable"], target: "ES2022" },
    mappings: Object.fromEntries(USES[pkg.folder]!.map((specifier) => [
      join(ROOT, ENTRY_POINTS[specifier]!),
      {
        name: "@hulla/api",
        version: `^${pkg.version}`,
        peerDependency: true,
        ...specifier.endsWith("/adapter") && { subPath: "adapter" },
      },
    ])),
    package: npmMetadata(pkg),
    postBuild: (): void => copyDocs(pkg),
  });
}
