// Proves the installs other than npm's, each outside the checkout. Git and Bun see the last commit.
import assert from "node:assert/strict";
import { cpSync, existsSync } from "node:fs";
import { join, relative } from "node:path";
import { fileURLToPath, pathToFileURL } from "node:url";
import { compileConsumer, copyConsumer, runConsumer } from "./consumer.ts";
import { entryPointsOf, PACKAGES } from "./packages.ts";
import { inTempFolderAsync, ROOT, runAsync, waitForAll, write } from "./shell.ts";
import { runtimes } from "./tools.ts";

const deno = Deno.execPath();

/** Uses exactly the files that `deno publish` would upload, under their `jsr:` names. */
async function fromJSR(folder: string): Promise<void> {
  await runAsync([
    deno,
    "doc",
    "--lint",
    ...Object.values(entryPointsOf(PACKAGES)).map((file) => `./${file}`),
  ]);
  const listing = await runAsync([deno, "publish", "--dry-run", "--allow-dirty"]);
  const files = [...listing.matchAll(/^\s+(file:\S+) \(/gm)].map(([, url]) =>
    relative(ROOT, fileURLToPath(url!))
  );
  assert.deepEqual(files.filter((file) => file.includes("_test.")), []);
  for (const pkg of PACKAGES) {
    for (const file of ["README.md", "LICENSE"]) {
      assert.ok(files.includes(join(pkg.folder, file)), `${pkg.name}: ${file}`);
    }
  }
  for (const file of files) cpSync(join(ROOT, file), join(folder, "published", file));

  const app = join(folder, "app");
  copyConsumer(app);
  write(join(app, "deno.json"), {
    links: PACKAGES.map((pkg) => `../published/${pkg.folder}`),
    imports: Object.fromEntries(
      PACKAGES.map(({ name, version }) => [name, `jsr:${name}@^${version}`]),
    ),
  });
  const command = [deno, "run", "--check", "--allow-net=127.0.0.1", "--allow-env", "main.ts"];
  await runConsumer("the files for JSR on Deno", command, app);
}

async function fromGit(folder: string): Promise<void> {
  copyConsumer(folder, "@hulla/api");
  write(join(folder, "package.json"), { private: true, type: "module" });
  await runAsync(["npm", "install", `git+${pathToFileURL(ROOT)}`], folder);
  const output = await compileConsumer(folder, "6", "nodenext");
  await runConsumer("npm install from git on Node 20", [runtimes()["Node 20"], output], folder);
}

async function fromClone(folder: string): Promise<void> {
  await runAsync(["git", "clone", "--quiet", ROOT, "clone"], folder);
  copyConsumer(join(folder, "app"), "../clone/mod.ts");
  await runConsumer(
    "a fresh clone's sources on Bun",
    [runtimes().Bun, "--no-install", "main.ts"],
    join(folder, "app"),
  );
  const demo = await runAsync([deno, "task", "--quiet", "demo"], join(folder, "clone"));
  assert.ok(demo.startsWith("# Routes") && !/Download|Warning/.test(demo), demo);
  assert.ok(!existsSync(join(folder, "clone/node_modules")));
  console.log("ok: the demo from a fresh clone, with nothing else installed");
  const example = ["examples/todos/openapi.yaml", "--output", "examples/todos/generated.ts"];
  await runAsync([deno, "task", "openapi", ...example, "--check"], join(folder, "clone"));
  console.log("ok: the generator from a fresh clone");
}

await waitForAll([fromJSR, fromGit, fromClone].map(inTempFolderAsync));
