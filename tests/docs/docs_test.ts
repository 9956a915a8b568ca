// Compiles each example in the docs, runs it on Node, and checks the results in its comments.
import assert from "node:assert/strict";
import { readFileSync, symlinkSync } from "node:fs";
import { dirname, join } from "node:path";
import { test } from "node:test";
import { inTempFolder, ROOT, run, write } from "../../scripts/shell.ts";
import {
  type Example,
  examplesIn,
  generatedFor,
  PAGES,
  SOURCES,
  withAssertions,
} from "./examples.ts";

const all = [
  ...[...PAGES, ...SOURCES].flatMap(examplesIn),
  ...(await Promise.all(PAGES.map(generatedFor))).flat(),
];
// These quote an app that has its own build.
const isQuote = ({ name }: Example) => name.startsWith("examples/");
// tests/environments has the test runners, and runs these.
const needsARunner = ({ name }: Example) => name.endsWith(".test.ts");
const examples = all.filter((example) => !isQuote(example) && !needsARunner(example));

const pathOf = (folder: string, { place, name }: Example) =>
  join(folder, place.split(":")[0]!, name);

test("each quote of an example app is in that app", () => {
  const squeezed = (text: string) => text.replace(/\s+/g, "");
  for (const { place, name, code } of all.filter(isQuote)) {
    const quoted = code.slice(code.indexOf("\n"));
    assert.ok(squeezed(readFileSync(join(ROOT, name), "utf8")).includes(squeezed(quoted)), place);
  }
});

test("each example compiles", { timeout: 300_000 }, () => {
  inTempFolder((folder) => {
    symlinkSync(join(ROOT, "node_modules"), join(folder, "node_modules"));
    for (const example of examples) write(pathOf(folder, example), example.code);
    run([
      Deno.execPath(),
      "check",
      "--config",
      "deno.json",
      ...examples.map((example) => pathOf(folder, example)),
    ]);
  });
});

test("each example runs on Node, with the results in its comments", { timeout: 300_000 }, () => {
  const runnable = examples.filter(({ isRun }) => isRun);
  const outcomes: { checks: number; error?: string }[] = inTempFolder((folder) => {
    symlinkSync(join(ROOT, "node_modules"), join(folder, "node_modules"));
    write(join(folder, "package.json"), { type: "module" });
    write(join(folder, "tsconfig.json"), {
      extends: join(ROOT, "tsconfig.json"),
      include: [".", ROOT],
    });
    for (const example of examples) write(pathOf(folder, example), withAssertions(example));
    const files = runnable.map((example, index) => {
      const before = join(dirname(pathOf(folder, example)), `before_${index}.ts`);
      write(before, example.before);
      return [before, pathOf(folder, example)];
    });
    write(join(folder, "list.json"), files);
    const command = [
      "node",
      "--no-warnings",
      "--import",
      "tsx",
      join(ROOT, "tests/docs/runner.ts"),
      "list.json",
    ];
    return JSON.parse(run(command, folder));
  });
  const failures = outcomes.flatMap(({ error }, index) =>
    error ? [`${runnable[index]!.place}: ${error}`] : []
  );
  assert.deepEqual(failures, []);
  const checks = outcomes.reduce((sum, outcome) => sum + outcome.checks, 0);
  const written = runnable.flatMap((example) =>
    withAssertions(example).match(/expect(Value|Throw)\(/g) ?? []
  );
  assert.ok(checks > 0);
  assert.equal(checks, written.length, "every result in a comment is reached, once");
});
