import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import process from "node:process";
import { test } from "node:test";

test("no timeout or back-off keeps a process alive", () => {
  const flags = "Deno" in globalThis ? ["run"] : "Bun" in globalThis ? [] : ["--import", "tsx"];
  const printed = execFileSync(process.execPath, [...flags, "tests/support/exits.ts"], {
    cwd: new URL("..", import.meta.url),
    encoding: "utf8",
    timeout: 60_000,
  });
  assert.equal(printed.trim(), "done TimeoutError");
});
