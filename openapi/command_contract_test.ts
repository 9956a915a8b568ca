import assert from "node:assert/strict";
import { execFile } from "node:child_process";
import { join } from "node:path";
import { test } from "node:test";
import { promisify } from "node:util";
import { folderWith } from "#support/generated.ts";
import { json, serve } from "#support/server.ts";

/** It does not block, since the command may call a server of this process. */
function command(cwd: string, ...args: string[]) {
  const cli = join(import.meta.dirname!, "cli.ts");
  return promisify(execFile)(Deno.execPath(), ["run", "-A", "--quiet", cli, ...args], { cwd });
}

test("only --allow-network downloads a $ref, and that work shows on standard error", async (t) => {
  const server = await serve(t, (res) => json(res, { enum: ["far"] }));
  const folder = folderWith(t, {
    "api.json": {
      openapi: "3.1.0",
      paths: { "/": { get: {} } },
      components: { schemas: { A: { $ref: `${server.url}/a` } } },
    },
  });
  await assert.rejects(command(folder, "api.json"), { code: 1, stderr: /--allow-network/ });
  assert.equal(server.received.length, 0);

  const { stdout, stderr } = await command(folder, "api.json", "--allow-network");
  assert.match(stdout, /^\/\/ Written by [^]*A: "far"/);
  assert.equal(stderr, `Downloading ${server.url}/a\n`);
});
