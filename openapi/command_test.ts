import assert from "node:assert/strict";
import { execFile, spawnSync } from "node:child_process";
import { readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { promisify } from "node:util";
import { generate } from "@hulla/api-openapi";
import { folderWith, toBytes } from "#support/generated.ts";
import { json, serve } from "#support/server.ts";

const DOCUMENT = "openapi: 3.1.0\npaths:\n  /ping:\n    get:\n      callbacks: { pong: {} }\n";
const WARNING = "Warning: GET /ping has callbacks, which are left out: the API makes those calls\n";
const CLI_ARGS = ["run", "-A", "--quiet", join(import.meta.dirname!, "cli.ts")];
const { code } = await generate(toBytes(DOCUMENT));

function command(cwd: string, args: string[], input = "") {
  const { status, stdout, stderr } = spawnSync(
    Deno.execPath(),
    [...CLI_ARGS, ...args],
    { cwd, input, encoding: "utf8" },
  );
  return { status, stdout, stderr };
}

test("the command reads stdin, writes the code to stdout, and writes warnings to stderr", (t) => {
  assert.deepEqual(command(folderWith(t), ["-"], DOCUMENT), {
    status: 0,
    stdout: code,
    stderr: WARNING,
  });
});

test("--output writes the file, and --check only compares it", (t) => {
  const folder = folderWith(t, { "api.yaml": DOCUMENT });
  const output = join(folder, "src/api.ts");
  const outcome = (...flags: string[]) => {
    const { status, stdout, stderr } = command(folder, [
      "api.yaml",
      "--output",
      "src/api.ts",
      ...flags,
    ]);
    return `${status} ${stdout}${stderr.replace(WARNING, "").trim()}`;
  };
  assert.equal(outcome("--check"), "1 src/api.ts is missing: run this again without --check");
  assert.equal(outcome(), "0 Wrote src/api.ts");
  assert.equal(readFileSync(output, "utf8"), code);
  writeFileSync(output, code.replaceAll("\n", "\r\n"));
  assert.equal(outcome("--check"), "0 src/api.ts is up to date");
  writeFileSync(output, "old");
  assert.equal(outcome("--check"), "1 src/api.ts is out of date: run this again without --check");
  assert.equal(readFileSync(output, "utf8"), "old");
});

test("an invalid document leaves the existing output file unchanged", (t) => {
  const folder = folderWith(t, { "api.yaml": "openapi: 3.1.0\npaths: 1", "api.ts": "old" });
  assert.deepEqual(command(folder, ["api.yaml", "-o", "api.ts"]), {
    status: 1,
    stdout: "",
    stderr: "Cannot read api.yaml#/paths: it must be an object, not a number\n",
  });
  assert.equal(readFileSync(join(folder, "api.ts"), "utf8"), "old");
  assert.deepEqual(readdirSync(folder).sort(), ["api.ts", "api.yaml"]);
});

test("--help prints the usage, and each usage error prints one line and exits with 1", (t) => {
  const folder = folderWith(t, { "api.yaml": DOCUMENT });
  assert.match(command(folder, ["--help"]).stdout, /Usage: [^]*--check[^]*--allow-network/);
  for (
    const [args, message] of [
      ["api.yaml --out x", /^Cannot run: Unknown option '--out'.*see --help\n$/],
      ["a b", /^Cannot run: give one document; see --help\n$/],
      ["api.yaml --check", /^Cannot check: give the file as --output\n$/],
      ["api.yaml -o ./api.yaml", /^Cannot write .\/api.yaml: it is the document\n$/],
      ["api.yaml -o api.yaml/api.ts", /\nCannot write api.yaml\/api.ts: .*\n$/],
    ] as const
  ) {
    const { status, stderr } = command(folder, args.split(" "));
    assert.match(stderr, message);
    assert.equal(status, 1);
  }
});

test("a remote $ref is downloaded only with --allow-network, and the download is reported on stderr", async (t) => {
  const server = await serve(t, (res) => json(res, { enum: ["far"] }));
  const folder = folderWith(t, {
    "api.json": {
      openapi: "3.1.0",
      paths: { "/": { get: {} } },
      components: { schemas: { A: { $ref: `${server.url}/a` } } },
    },
  });
  // Asynchronous, because the command calls a server in this process.
  const run = (...args: string[]) =>
    promisify(execFile)(Deno.execPath(), [...CLI_ARGS, ...args], { cwd: folder });
  await assert.rejects(run("api.json"), { code: 1, stderr: /--allow-network/ });
  assert.equal(server.received.length, 0);

  const { stdout, stderr } = await run("api.json", "--allow-network");
  assert.match(stdout, /^\/\/ Written by [^]*A: "far"/);
  assert.equal(stderr, `Downloading ${server.url}/a\n`);
});
