// Runs .ci/run with stubs of npx and apt-get that only print their arguments.
import assert from "node:assert/strict";
import { chmodSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { readJSON } from "../scripts/packages.ts";
import { inTempFolder, ROOT, run, write } from "../scripts/shell.ts";

const which = (name: string) => run(["bash", "-c", `type -P ${name}`]).trim();

/** Runs .ci/run on a PATH without Chromium, and returns the stubbed commands that it called. */
function runCI(args: string[], { npxExitCode = 0, CHROMIUM = "" } = {}): string[] {
  return inTempFolder((bin) => {
    const stubs = {
      "npx": `shift 3; echo "> $*"; exit ${npxExitCode}`,
      "apt-get": 'echo "> apt-get $1" >&2',
      "id": "echo 0",
    };
    for (const [name, script] of Object.entries(stubs)) {
      write(join(bin, name), `#!/bin/sh\n${script}\n`);
      chmodSync(join(bin, name), 0o755);
    }
    for (const name of ["dirname", "env"]) symlinkSync(which(name), join(bin, name));
    const output = run([which("bash"), ".ci/run", ...args], ROOT, { PATH: bin, CHROMIUM });
    return output.match(/(?<=^> ).*/gm) ?? [];
  });
}

const listed: string[] = JSON.parse(run(["bash", ".ci/run", "--list"]));

test(".ci/run --list has every test task of deno.json, and only tasks that exist", () => {
  const tasks = Object.keys(readJSON<{ tasks: object }>("deno.json").tasks);
  assert.deepEqual(listed.filter((task) => !tasks.includes(task)), []);
  assert.deepEqual(tasks.filter((task) => task.startsWith("test") && !listed.includes(task)), []);
});

test(".ci/run without arguments runs every listed task, starting with check and test", () => {
  assert.deepEqual(runCI([], { CHROMIUM: "chromium" }), [
    "check",
    "test --no-check",
    ...listed.slice(2),
  ]);
});

test(".ci/run runs only the named tasks, and test checks types when check is not among them", () => {
  assert.deepEqual(runCI(["soak", "test"]), ["soak", "test"]);
});

test(".ci/run installs Chromium for a task that needs it", () => {
  assert.deepEqual(runCI(["test:browser"]).sort(), [
    "apt-get install",
    "apt-get update",
    "test:browser",
  ]);
});

test(".ci/run rejects an unknown task before it runs any", () => {
  assert.throws(
    () => runCI(["check", "tset"]),
    /:\nCannot run "tset": no such CI task\. The tasks are: check test /,
  );
});

test(".ci/run stops at the first task that fails", () => {
  assert.throws(() => runCI(["check", "soak"], { npxExitCode: 1 }), /:\n== check\n> check\n$/);
});
