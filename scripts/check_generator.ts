import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { delimiter, dirname, join } from "node:path";
import { COMMAND, GENERATOR, readJSON } from "./packages.ts";
import { ROOT, runAsync, waitForAll, write } from "./shell.ts";
import { getTarball } from "./tarballs.ts";
import { runtimes, tool } from "./tools.ts";

const EXAMPLE = join(ROOT, "examples/todos");

const PROGRAM = `import { api } from "@hulla/api";
import { type Generated, generate } from "@hulla/api-openapi";
import { openapi } from "@hulla/api-request/openapi";
import { type paths, rules } from "./generated.js";

const todos = api().router({ name: "todos", routes: openapi<paths>(rules) });
export const title = async (): Promise<string> => (await todos.get("/todos/{id}", { path: { id: 1 } })).title;
// @ts-expect-error: the types are exact
export const wrong = () => todos.get("/todos/{id}", { path: { id: "1" } });
export const again = (): Promise<Generated> => generate("openapi.yaml");
`;

/** Runs the generator's command from its tarball on Node 20, in apps that have a newer TypeScript. */
export async function checkGenerator(folder: string, shippedTarballs: string[]): Promise<void> {
  const tarball = getTarball(GENERATOR);
  await runAsync([runtimes().Node, tool(".bin/publint"), "run", "--strict", tarball], folder);
  await runAsync([runtimes().Node, tool(".bin/attw"), "--profile", "esm-only", tarball], folder);

  const { devDependencies } = readJSON<{ devDependencies: Record<string, string> }>(
    "scripts/tools/package.json",
  );
  const onNode20 = { PATH: dirname(runtimes()["Node 20"]) + delimiter + Deno.env.get("PATH") };
  await waitForAll(["6", "7"].map(async (major) => {
    const app = join(folder, `generator-${major}`);
    const typescript = devDependencies[`typescript-${major}`]!.replace("npm:", "");
    write(join(app, "package.json"), { private: true, type: "module" });
    write(join(app, "main.ts"), PROGRAM);
    const npm = (...args: string[]): Promise<string> => runAsync(["npm", ...args], app, onNode20);
    await npm(
      "install",
      "--prefer-offline",
      "--engine-strict",
      typescript,
      tarball,
      ...shippedTarballs,
    );
    const bin = (name: string, ...args: string[]): Promise<string> =>
      runAsync([join(app, "node_modules/.bin", name), ...args], app, onNode20);

    await bin(COMMAND, join(EXAMPLE, "openapi.yaml"), "--output", "generated.ts");
    assert.equal(
      readFileSync(join(app, "generated.ts"), "utf8"),
      readFileSync(join(EXAMPLE, "generated.ts"), "utf8"),
    );
    assert.ok((await bin("tsc", "--version")).startsWith(`Version ${major}.`));
    await bin("tsc", "--strict", "--noEmit", "--module", "nodenext", "main.ts");
    console.log(`ok: the generator on Node 20, beside TypeScript ${major}`);
  }));
}
