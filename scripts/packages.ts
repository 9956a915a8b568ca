import { copyFileSync, readFileSync } from "node:fs";
import { basename, join } from "node:path";
import ts from "typescript";
import { filesEndingIn, ROOT, run } from "./shell.ts";

/** One of the packages, as its deno.json describes it. */
export interface Package {
  folder: string;
  name: string;
  version: string;
  description: string;
  license: string;
  exports: Record<string, string>;
  /**
   * The generator's dependencies, as `npm:name@version`; no other package has any. And, as
   * `jsr:name@version`, each sibling whose `/internal` entry point the package imports.
   */
  imports?: Record<string, string>;
}

/** Reads a JSON file of the checkout. */
export function readJSON<T>(...path: string[]): T {
  return JSON.parse(readFileSync(join(ROOT, ...path), "utf8"));
}

/** The workspace's packages, core first. */
export const PACKAGES: Package[] = readJSON<{ workspace: string[] }>("deno.json").workspace.map(
  (path) => ({ ...readJSON<Package>(path, "deno.json"), folder: basename(path) }),
);

/** The one package that is a development tool. */
export const GENERATOR: Package = PACKAGES.find(({ folder }) => folder === "openapi")!;

/** The name of its command. */
export const COMMAND = "hulla-openapi";

/** The packages that an app ships. */
export const SHIPPED: Package[] = PACKAGES.filter((pkg) => pkg !== GENERATOR);

/** The file of each entry point, relative to the checkout, by the name that imports it. */
export function entryPointsOf(packages: Package[]): Record<string, string> {
  return Object.fromEntries(
    packages.flatMap(({ name, folder, exports }) =>
      Object.entries(exports).map((
        [subpath, file],
      ) => [name + subpath.slice(1), join(folder, file)])
    ),
  );
}

/** The entry points that an app ships. */
export const ENTRY_POINTS: Record<string, string> = entryPointsOf(SHIPPED);

/** Whether an entry point is for sibling packages alone, and outside the compatibility promise. */
export function isInternal(specifier: string): boolean {
  return specifier.endsWith("/internal");
}

/** The versions of a sibling that a package accepts: exactly its own, if it uses the sibling's internals. */
export function versionRange(pkg: Package, sibling: string): string {
  return importsOf(pkg).includes(`${sibling}/internal`) ? pkg.version : `^${pkg.version}`;
}

/** A package's third-party dependencies, as in its deno.json. */
export function npmImports({ imports = {} }: Package): Record<string, string> {
  return Object.fromEntries(Object.entries(imports).filter(([, from]) => from.startsWith("npm:")));
}

/** Where a package's npm build goes, whichever tool makes it. */
export function npmFolder({ folder }: Package): string {
  return join(ROOT, "dist/npm", folder);
}

/** The entry points of the other packages that a package's source imports. */
export function importsOf({ folder }: Package): string[] {
  const sources = filesEndingIn(".ts", join(ROOT, folder)).filter((file) =>
    !file.endsWith("_test.ts")
  );
  const specifiers = sources.flatMap((file) =>
    ts.preProcessFile(readFileSync(file, "utf8")).importedFiles.map(({ fileName }) => fileName)
  );
  return [...new Set(specifiers)].filter((specifier) => specifier in ENTRY_POINTS).sort();
}

/** `"@hulla/api"` for `"@hulla/api/adapter"`. */
export function packageOf(specifier: string): string {
  return specifier.split("/").slice(0, 2).join("/");
}

/** The part of a package's package.json that does not depend on the tool that builds it. */
export function npmMetadata(pkg: Package): Record<string, unknown> {
  const { name, version, description, license } = pkg;
  const peers = importsOf(pkg).map(packageOf).map((peer) => [peer, versionRange(pkg, peer)]);
  const dependencies = Object.entries(npmImports(pkg)).map((
    [name, from],
  ) => [name, from.split("@").at(-1)]);
  return {
    name,
    version,
    description,
    license,
    ...pkg === GENERATOR
      ? { dependencies: Object.fromEntries(dependencies) }
      : { sideEffects: false },
    engines: { node: ">=20" },
    ...peers.length > 0 && { peerDependencies: Object.fromEntries(peers) },
    // Only control's adapter needs core, and whoever wants Results alone should not get it.
    ...name === "@hulla/control" && { peerDependenciesMeta: { "@hulla/api": { optional: true } } },
  };
}

/** Tells resolvers that do not read `exports` where each subpath's CommonJS declarations are. */
export function typesVersions({ exports }: Package, commonJSFolder: string): object {
  const subpaths = Object.entries(exports).filter(([path]) => path !== ".").map(([path, file]) => [
    path.slice(2),
    [`./${join(commonJSFolder, file).replace(/\.ts$/, ".d.ts")}`],
  ]);
  return subpaths.length > 0 ? { typesVersions: { "*": Object.fromEntries(subpaths) } } : {};
}

/** Puts a package's README and licence into its npm build. */
export function copyDocs(pkg: Package): void {
  for (const file of ["README.md", "LICENSE"]) {
    copyFileSync(join(ROOT, pkg.folder, file), join(npmFolder(pkg), file));
  }
}

/** Packs a package's npm build into `folder`, and gives the tarball's path. */
export function tarballOf(pkg: Package, folder: string): string {
  return join(folder, run(["npm", "pack", "--silent", npmFolder(pkg)], folder).trim());
}
