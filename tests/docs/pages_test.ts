import assert from "node:assert/strict";
import { existsSync, readFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { test } from "node:test";
import { ENTRY_POINTS, isInternal, readJSON } from "../../scripts/packages.ts";
import { ROOT } from "../../scripts/shell.ts";
import { PAGES, SOURCES } from "./examples.ts";

const proseOf = (path: string) => readFileSync(join(ROOT, path), "utf8").replace(/```.*?```/gs, "");

/** The values that an entry point exports after the comment that sets its plumbing apart. */
function plumbingIn(file: string) {
  const [, plumbing = ""] = readFileSync(join(ROOT, file), "utf8").split(
    "// For sibling packages.",
  );
  return [...plumbing.matchAll(/{(.*?)}/gs)].flatMap(([, names]) => names!.trim().split(/,\s*/));
}

test("the reference has every exported value except the plumbing, and nothing else", async () => {
  const listed = proseOf("docs/reference.md").split("\n## ").slice(1).map((section) => [
    section.split("\n")[0],
    Array.from(section.matchAll(/^\| \[`(\w+)`]\(.+?\) +\| \S/gm), ([, name]) => name).sort(),
  ]);
  const entryPoints = Object.entries({ ...ENTRY_POINTS, "@hulla/api-openapi": "openapi/mod.ts" });
  const exported = entryPoints.filter(([name]) => !isInternal(name)).map(async ([name, file]) => [
    name,
    Object.keys(await import(name)).filter((value) => !plumbingIn(file).includes(value)),
  ]);
  assert.deepEqual(Object.fromEntries(listed), Object.fromEntries(await Promise.all(exported)));
});

test("each link leads to a file, and to a heading in it", () => {
  const anchorsOf = (path: string) =>
    Array.from(
      proseOf(path).matchAll(/^#+ (.*)/gm),
      ([, heading]) => heading!.toLowerCase().replace(/[^\w -]/g, "").replaceAll(" ", "-"),
    );
  const links = PAGES.flatMap((page) =>
    Array.from(
      proseOf(page).matchAll(/]\(([^:)#]*)(?:#([^)]+))?\)/g),
      ([, file, anchor]) => ({ page, target: file ? join(dirname(page), file) : page, anchor }),
    )
  );
  assert.ok(links.length > 100);
  assert.deepEqual(
    links.filter(({ target, anchor }) =>
      !existsSync(join(ROOT, target)) || (anchor && !anchorsOf(target).includes(anchor))
    ),
    [],
  );
});

test("no page has a command that would fetch one of our names from a registry", () => {
  const fetching = /\b(npx|bunx|dlx|install|add|run)( -\S+)* (npm:|jsr:)?(@hulla\/|hulla-openapi)/;
  const pages = [...PAGES, ...SOURCES].filter((page) => page !== "CHANGELOG.md");
  assert.match("npx -y @hulla/api-openapi", fetching);
  assert.deepEqual(
    pages.filter((page) => fetching.test(readFileSync(join(ROOT, page), "utf8"))),
    [],
  );
});

test("the page for tRPC's users is run on the version that the benchmark installs", () => {
  const { imports } = readJSON<{ imports: Record<string, string> }>("deno.json");
  const { devDependencies } = readJSON<{ devDependencies: Record<string, string> }>(
    "bench/peers/package.json",
  );
  for (const name of ["@trpc/client", "@trpc/server", "@trpc/tanstack-react-query"]) {
    assert.equal(imports[name], `npm:${name}@${devDependencies[name]}`);
  }
});

test("each upgrade step in the changelog is followed by code, which the docs' tests compile", () => {
  const changelog = readFileSync(join(ROOT, "CHANGELOG.md"), "utf8");
  const upgrades = changelog.split(/^#+ /m).filter((section) => section.startsWith("Upgrading"));
  const steps = upgrades.flatMap((section) => section.split(/\n\n(?=\*\*If )/).slice(1));
  assert.ok(steps.length >= 10);
  assert.deepEqual(steps.filter((step) => !step.includes("\n```ts\n")), []);
  // A step in a list or a table would go uncompiled.
  assert.deepEqual(upgrades.filter((section) => /^[-|] /m.test(section)), []);
});
