// Part of `deno task test:releases`. Runs each release's own tests and the examples in its docs, types
// included, on today's sources.
import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { inTempFolderAsync, runAsync, waitForAll, write } from "../../scripts/shell.ts";
import { type Excuse, EXCUSED } from "./excused.ts";
import { graftToday } from "./graft.ts";
import { checkOut, RELEASES, type Version } from "./releases.ts";

/** These test the repository of their day, and are no user's program. */
const ABOUT_THE_REPOSITORY = [
  "tests/ci_test.ts",
  "tests/compiler_messages_test.ts",
  "tests/docs/pages_test.ts",
  "tests/editor_test.ts",
  "tests/exports_test.ts",
  "tests/publish_test.ts",
  "examples/next",
  "*/today",
];

function excuse({ file, was, now }: Excuse, folder: string): void {
  const parts = readFileSync(join(folder, file), "utf8").split(was);
  assert.ok(parts.length > 1, `${file} must hold this: ${was}`);
  write(join(folder, file), parts.join(now));
}

/** The flags of the release's own `test` task. 2.0.0 runs its docs by one of them. */
function testFlags(folder: string): string[] {
  const { test: task } = JSON.parse(readFileSync(join(folder, "deno.json"), "utf8")).tasks;
  return (task.command ?? task).split(" ").filter((word: string) => word.startsWith("--"));
}

for (const version of Object.keys(RELEASES) as Version[]) {
  test(`the tests and the docs' examples of ${version}`, { timeout: 900_000 }, async () => {
    await inTempFolderAsync(async (folder) => {
      checkOut(version, folder);
      for (const each of EXCUSED[version]) excuse(each, folder);
      graftToday(folder);
      const ignore = `--ignore=${ABOUT_THE_REPOSITORY}`;
      const command = [Deno.execPath(), "test", ...testFlags(folder), ignore];
      // The type check uses only one core, so the tests run at the same time.
      const [printed = ""] = await waitForAll([
        runAsync([...command, "--no-check"], folder),
        runAsync([...command, "--no-run"], folder),
      ]);
      const passed = Number(/^ok \| (\d+) passed/m.exec(printed)?.[1]);
      assert.equal(passed, RELEASES[version].tests, printed);
    });
  });
}
