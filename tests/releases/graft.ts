// Puts today's packages under a release's tests and docs.
import { cpSync, existsSync, readFileSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import ts from "typescript";
import { npmImports, type Package, PACKAGES, readJSON } from "../../scripts/packages.ts";
import { filesEndingIn, ROOT, run, write } from "../../scripts/shell.ts";

/** Where today's sources go, inside each of the release's packages. */
const TODAY = "today";
const DOC_COMMENT = /\/\*\*.*?\*\//gs;

const isTest = (path: string): boolean => /_test\.tsx?$/.test(path);
const read = (path: string): string => readFileSync(path, "utf8");

/** Makes the release in `folder` run on today's sources and today's dependencies. */
export function graftToday(folder: string): void {
  const packages = PACKAGES.filter((pkg) => existsSync(join(folder, pkg.folder)));
  for (const pkg of packages) graftPackage(pkg, join(folder, pkg.folder));
  write(join(folder, "deno.json"), {
    ...JSON.parse(read(join(folder, "deno.json"))),
    imports: readJSON<{ imports: object }>("deno.json").imports,
    nodeModulesDir: "manual",
    lock: false,
  });
  addPaths(packages, join(folder, "tsconfig.json"));
  symlinkSync(join(ROOT, "node_modules"), join(folder, "node_modules"));
  // A release's own tests ask git for its files.
  write(join(folder, ".gitignore"), `node_modules\n${TODAY}\n`);
  run(["git", "init", "--quiet"], folder);
}

/** Lets tsx and esbuild, which read tsconfig.json, find the entry points that are new. */
function addPaths(packages: Package[], tsconfig: string): void {
  if (!existsSync(tsconfig)) return;
  const { config } = ts.readConfigFile(tsconfig, read);
  const paths = config.compilerOptions.paths ??= {};
  for (const { name, folder, exports } of packages) {
    for (const [subpath, file] of Object.entries(exports)) {
      paths[join(name, subpath)] ??= [`./${join(folder, TODAY, file)}`];
    }
  }
  write(tsconfig, config);
}

function graftPackage(pkg: Package, target: string): void {
  const { folder } = pkg;
  // Only the doc comments stay, for their examples. So no test can pass on the release's own code.
  for (const file of filesEndingIn(".ts", target).filter((each) => !isTest(each))) {
    const examples = read(file).match(DOC_COMMENT)?.filter((text) => text.includes("@example"));
    write(file, (examples ?? []).map((text) => `${text}\nexport {};\n`).join(""));
  }
  const filter = (path: string): boolean =>
    !isTest(path) && !/(deno\.json|\.md|node_modules)$/.test(path);
  cpSync(join(ROOT, folder), join(target, TODAY), { recursive: true, filter });

  const config = JSON.parse(read(join(target, "deno.json")));
  for (const entry of Object.values<string>(config.exports)) {
    const file = join(target, entry);
    write(file, `${read(file)}export * from "./${join(TODAY, entry)}";\n`);
  }
  // Today's sources also import entry points that the release did not have.
  const added = Object.entries(pkg.exports).map(([name, file]) => [name, `./${join(TODAY, file)}`]);
  const exports = { ...Object.fromEntries(added), ...config.exports };
  write(join(target, "deno.json"), { ...config, exports, imports: npmImports(pkg) });
  const ownModules = join(ROOT, folder, "node_modules");
  if (existsSync(ownModules)) symlinkSync(ownModules, join(target, "node_modules"));
}
