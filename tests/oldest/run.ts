// `deno task test:oldest`. Runs and type-checks the tests of query/ and swr/ on the lowest versions of
// TanStack Query and SWR that the docs name.
import assert from "node:assert/strict";
import { cpSync, mkdirSync, readFileSync, symlinkSync } from "node:fs";
import { dirname, join } from "node:path";
import { test } from "node:test";
import { readJSON, SHIPPED } from "../../scripts/packages.ts";
import { inTempFolderAsync, ROOT, runAsync, waitForAll, write } from "../../scripts/shell.ts";
import { installed, nativeTSC, runtimes } from "../../scripts/tools.ts";
import { listTests, type Target, TARGETS } from "./versions.ts";

const OLD_MODULES = installed("tests/oldest");
const config = readJSON<{ imports: object; compilerOptions: object }>("deno.json");

/** Where each dependency is installed. This folder's lock file overrides the workspace's. */
function locateDependencies(): Map<string, string> {
  const paths = new Map<string, string>();
  for (const name of Object.keys(config.imports)) {
    if (!name.startsWith("#")) paths.set(name, join(ROOT, "node_modules", name));
  }
  const lock = readJSON<{ packages: object }>("tests/oldest/package-lock.json");
  for (const path of Object.keys(lock.packages)) {
    const [, name, nested] = path.split("node_modules/");
    if (name && !nested) paths.set(name, join(OLD_MODULES, name));
  }
  return paths;
}

/** Copies our packages into `folder`, with the target's version, and the other library's lowest. */
function createWorkspace(folder: string, target: Target): void {
  for (const path of [...SHIPPED.map((pkg) => pkg.folder), "tests/support", "tsconfig.json"]) {
    cpSync(join(ROOT, path), join(folder, path), { recursive: true });
  }
  write(join(folder, "package.json"), { type: "module" });
  for (const [name, source] of locateDependencies()) {
    const destination = join(folder, "node_modules", name);
    mkdirSync(dirname(destination), { recursive: true });
    const library = [target, ...TARGETS].find((each) => each.name === name);
    if (library) {
      // Copied, not linked: SWR imports itself as "swr", which does not resolve from its alias.
      cpSync(join(OLD_MODULES, `${name}-${library.version}`), destination, { recursive: true });
    } else {
      symlinkSync(source, destination);
    }
  }
}

/** Uses Node, because old versions of TanStack Query always treat Deno as a server. */
async function runTests(folder: string, { name, version, files }: Target): Promise<void> {
  const manifest = readFileSync(join(folder, "node_modules", name, "package.json"), "utf8");
  assert.ok([version, `${version}.0`].includes(JSON.parse(manifest).version));
  const flags = ["--import", "tsx", "--test", "--test-concurrency=2", "--test-reporter=tap"];
  const report = await runAsync([runtimes()["Node 20"], ...flags, ...files], folder);
  assert.match(report, /^# pass [1-9]/m);
}

/** Uses tsc with a bundler's resolution, because Deno reads old SWR declarations as CommonJS. */
function checkTypes(folder: string, { files }: Target): Promise<string> {
  write(join(folder, "deno.d.ts"), "declare const Deno: any; // for tests/support/host.ts\n");
  write(join(folder, "tsconfig.check.json"), {
    extends: "./tsconfig.json",
    compilerOptions: {
      ...config.compilerOptions,
      lib: ["esnext", "dom"],
      types: ["node"],
      skipLibCheck: true,
      allowImportingTsExtensions: true,
      rewriteRelativeImportExtensions: false,
      declaration: false,
      noEmit: true,
    },
    files: ["deno.d.ts", ...files],
  });
  return runAsync([...nativeTSC(), "--project", "tsconfig.check.json"], folder);
}

test("docs/install.md names exactly the versions that are tested", () => {
  const page = readFileSync(join(ROOT, "docs/install.md"), "utf8");
  assert.deepEqual(
    page.match(/(?<=^\| )(TanStack Query|SWR) [\d.]+/gm),
    TARGETS.map(({ title, version }) => `${title} ${version}`),
  );
});

test("every test file of query/ and swr/ is run and type-checked on some version", () => {
  const checked = TARGETS.filter(({ hasUsableTypes = true }) => hasUsableTypes);
  assert.deepEqual(
    new Set(checked.flatMap(({ files }) => files)),
    new Set([...listTests("query"), ...listTests("swr")]),
  );
});

for (const target of TARGETS) {
  const { title, version, hasUsableTypes = true } = target;
  test(`${title} ${version}`, { timeout: 300_000 }, () =>
    inTempFolderAsync(async (folder) => {
      createWorkspace(folder, target);
      const steps = hasUsableTypes ? [runTests, checkTypes] : [runTests];
      await waitForAll<unknown>(steps.map((step) => step(folder, target)));
    }));
}
