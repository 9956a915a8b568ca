// `deno task test:environments`. Runs consumer.cjs on the npm packages, under each
// test runner and each set of globals that docs/install.md names.
import assert from "node:assert/strict";
import { execFile } from "node:child_process";
import { cpSync, rmSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { promisify } from "node:util";
import { buildSync } from "esbuild";
import { openPage } from "#support/chromium.ts";
import { listenAsEcho } from "#support/echo.ts";
import type { Owner } from "#support/server.ts";
import { npmFolder, SHIPPED } from "../../scripts/packages.ts";
import { run, write } from "../../scripts/shell.ts";
import { installed, runtimes, TSC } from "../../scripts/tools.ts";
import { examplesIn } from "../docs/examples.ts";

const HERE = import.meta.dirname!;
const CHECKS = 15;
const options = { timeout: 300_000 };

const modules = installed("tests/environments");
for (const pkg of SHIPPED) {
  rmSync(join(modules, pkg.name), { recursive: true, force: true });
  cpSync(npmFolder(pkg), join(modules, pkg.name), { recursive: true });
}

async function originFor(t: Owner) {
  const server = await listenAsEcho();
  t.after(server.close);
  return server.url;
}

/** What Node prints for these arguments. A failure rejects, with that output. */
async function printedBy(t: Owner, args: string[]) {
  const env = { ...Deno.env.toObject(), NO_COLOR: "1", ORIGIN: await originFor(t) };
  const { stdout, stderr } = await promisify(execFile)(runtimes().Node, args, { cwd: HERE, env })
    .catch((error) => assert.fail(error.stdout + error.stderr));
  return stdout + stderr;
}

function assertAllPassed(lines: string[]) {
  assert.deepEqual(lines.filter((line) => !line.startsWith("ok: ")), []);
  assert.equal(lines.length, CHECKS);
}

test("Jest with jsdom", options, async (t) => {
  const config = { testEnvironment: "jsdom", testRegex: "under_jest.cjs$", transform: {} };
  const printed = await printedBy(t, [
    join(modules, "jest/bin/jest.js"),
    "--config",
    JSON.stringify(config),
  ]);
  assert.match(printed, new RegExp(`Tests: +${CHECKS + 1} passed`));
});

for (const environment of ["jsdom", "happy-dom"]) {
  test(`Vitest with ${environment}`, options, async (t) => {
    const printed = await printedBy(t, [
      join(modules, "vitest/vitest.mjs"),
      "run",
      "--environment",
      environment,
    ]);
    assert.match(printed, new RegExp(`Tests +${CHECKS + 1} passed`));
  });
}

test("the testing guide's examples compile, and pass under their runners", options, async (t) => {
  const folder = join(HERE, "guide");
  t.after(() => rmSync(folder, { recursive: true }));
  const files = examplesIn("docs/testing.md").map(({ name, code }) => {
    write(join(folder, name), code);
    return join(folder, name);
  });
  const flags =
    "--ignoreConfig --strict --noEmit --skipLibCheck --allowImportingTsExtensions --types node";
  run([...TSC, ...flags.split(" "), ...files]);

  write(
    join(folder, "vitest.config.mjs"),
    'export default { test: { include: ["*.vitest.test.ts"] } };',
  );
  assert.match(
    await printedBy(t, [join(modules, "vitest/vitest.mjs"), "run", "--root", folder]),
    /Tests +3 passed/,
  );

  // In place of the transform that an app's Jest has for TypeScript.
  const entryPoints = files.filter((file) => file.endsWith(".jest.test.ts"));
  buildSync({
    entryPoints,
    outdir: folder,
    bundle: true,
    packages: "external",
    platform: "node",
    tsconfigRaw: {},
  });
  const config = JSON.stringify({ testRegex: "guide/.*jest.test.js$", transform: {} });
  assert.match(
    await printedBy(t, [join(modules, "jest/bin/jest.js"), "--config", config]),
    /Tests: +1 passed/,
  );
});

test("React Native's globals", options, async (t) => {
  assertAllPassed((await printedBy(t, ["under_react_native.cjs"])).trim().split("\n"));
});

/** What Chromium has, and Safari 15.4 has not, among the APIs that a request might reach for. */
const NEWER_THAN_SAFARI = {
  "AbortSignal": "any timeout",
  "AbortSignal.prototype": "throwIfAborted",
  "Array": "fromAsync",
  "Array.prototype": "toReversed toSorted toSpliced with",
  "Blob.prototype": "bytes",
  "Error": "captureStackTrace isError",
  "Headers.prototype": "getSetCookie",
  "Iterator.prototype": "drop every filter find flatMap forEach map reduce some take toArray",
  "Map": "groupBy",
  "Object": "groupBy",
  "Promise": "try withResolvers",
  "ReadableStream": "from",
  "ReadableStream.prototype": "values",
  "Request.prototype": "bytes duplex",
  "Response": "json",
  "Response.prototype": "bytes",
  "Set.prototype": "difference intersection isSubsetOf union",
  "String.prototype": "isWellFormed toWellFormed",
  "URL": "canParse parse",
  "URLSearchParams.prototype": "size",
  "globalThis": "CompressionStream DecompressionStream Iterator ReadableStreamBYOBReader",
};

test("Safari 15.4's globals and syntax, in Chromium", options, async (t) => {
  const bundleFor = (target: string) =>
    buildSync({
      entryPoints: [join(HERE, "consumer.cjs")],
      bundle: true,
      write: false,
      globalName: "consumer",
      target,
    }).outputFiles[0]!.text;
  const script = bundleFor("safari15.4");
  // A bundler lowers syntax, but not a regular expression: it leaves that to throw at run time.
  const countConstructed = (text: string) => text.split("new RegExp(").length;
  assert.equal(countConstructed(script), countConstructed(bundleFor("esnext")));

  const page = await openPage(t);
  await page.goto(`${await originFor(t)}/page`);
  const removals = Object.entries(NEWER_THAN_SAFARI).flatMap(([owner, names]) =>
    names.split(" ").map((name) => `delete ${owner}.${name};`)
  );
  await page.addScriptTag({
    content: `${removals.join("")}
      delete ReadableStream.prototype[Symbol.asyncIterator];
      const { getReader } = ReadableStream.prototype;
      ReadableStream.prototype.getReader = function (options) {
        if (options?.mode) throw new TypeError("No byte streams");
        return getReader.call(this);
      };`,
  });
  await page.addScriptTag({ content: script });
  assert.equal(await page.evaluate("typeof AbortSignal.any"), "undefined");
  assertAllPassed(await page.evaluate("consumer.report(location.origin)"));
});
