import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { delimiter, dirname, join } from "node:path";
import { COMMAND, GENERATOR, readJSON, tarballOf } from "./packages.ts";
import { ROOT, run, write } from "./shell.ts";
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
export function checkGenerator(folder: string, shippedTarballs: string[]): void {
  const tarball = tarballOf(GENERATOR, folder);
  run([runtimes().Node, tool(".bin/publint"), "run", "--strict", tarball], folder);
  run([runtimes().Node, tool(".bin/attw"), "--profile", "esm-only", tarball], folder);

  const { devDependencies } = readJSON<{ devDependencies: Record<string, string> }>(
    "scripts/tools/package.json",
  );
  const onNode20 = { PATH: dirname(runtimes()["Node 20"]) + delimiter + Deno.env.get("PATH") };
  for (const major of ["6", "7"]) {
    const app = join(folder, `generator-${major}`);
    const typescript = devDependencies[`typescript-${major}`]!.replace("npm:", "");
    write(join(app, "package.json"), { private: true, type: "module" });
    write(join(app, "main.ts"), PROGRAM);
    const npm = (...args: string[]): string => run(["npm", ...args], app, onNode20);
    npm("install", "--prefer-offline", "--engine-strict", typescript, tarball, ...shippedTarballs);
    const bin = (name: string, ...args: string[]): string =>
      run([join(app, "node_modules/.bin", name), ...args], app, onNode20);

    bin(COMMAND, join(EXAMPLE, "openapi.yaml"), "--output", "generated.ts");
    assert.equal(
      readFileSync(join(app, "generated.ts"), "utf8"),
      readFileSync(join(EXAMPLE, "generated.ts"), "utf8"),
    );
    assert.ok(bin("tsc", "--version").startsWith(`Version ${major}.`));
    bin("tsc", "--strict", "--noEmit", "--module", "nodenext", "main.ts");
    console.log(`ok: the generator on Node 20, beside TypeScript ${major}`);
  }
}
