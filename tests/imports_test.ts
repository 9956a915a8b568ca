import assert from "node:assert/strict";
import { dirname, relative } from "node:path";
import { test } from "node:test";
import { fileURLToPath } from "node:url";
import { ENTRY_POINTS, entryPointsOf, PACKAGES } from "../scripts/packages.ts";
import { ROOT, run } from "../scripts/shell.ts";

type Graph = Map<string, Set<string>>;

interface Module {
  specifier: string;
  dependencies?: Partial<Record<"code" | "type", { specifier: string }>>[];
}

/** What each file that `entry` reaches imports. A file that is not ours keeps its specifier. */
function importGraph(entry: string, { withTypes } = { withTypes: true }): Graph {
  const { modules } = JSON.parse(run([Deno.execPath(), "info", "--quiet", "--json", `./${entry}`]));
  const toPath = (specifier: string) =>
    specifier.startsWith("file:") ? relative(ROOT, fileURLToPath(specifier)) : specifier;
  const imports = new Map((modules as Module[]).map(({ specifier, dependencies = [] }) => [
    toPath(specifier),
    dependencies.flatMap(({ code, type }) => code ?? (withTypes && type || []))
      .map((each) => toPath(each.specifier)),
  ]));
  const graph: Graph = new Map([[entry, new Set()]]);
  // Iterating over a Map also visits the entries that are added meanwhile.
  for (const [file, imported] of graph) {
    for (const each of imports.get(file) ?? []) {
      imported.add(each);
      if (!graph.has(each)) graph.set(each, new Set());
    }
  }
  return graph;
}

function assertNoCycle(graph: Graph) {
  const cleared = new Set<string>();
  const visit = (node: string, trail: string[]) => {
    assert.ok(!trail.includes(node), [...trail, node].join(" imports "));
    if (cleared.has(node)) return;
    for (const imported of graph.get(node) ?? []) visit(imported, [...trail, node]);
    cleared.add(node);
  };
  for (const node of graph.keys()) visit(node, []);
}

const ENTRY_FILES = Object.values(entryPointsOf(PACKAGES));
const FILES: Graph = new Map(ENTRY_FILES.flatMap((entry) => [...importGraph(entry)]));

const OTHER_PACKAGES: Record<string, string[]> = {
  "@hulla/control": [],
  "@hulla/api-rpc": ["core", "request", "control"],
  "@hulla/api-rpc/rest": ["core", "request"],
  "@hulla/api-rpc/client": ["core", "request", "control"],
};

test("each package imports only its own files, and packages nearer to core", () => {
  for (const [name, entry] of Object.entries(ENTRY_POINTS)) {
    assert.deepEqual(
      new Set([...importGraph(entry).keys()].map((file) => file.split("/")[0])),
      new Set([entry.split("/")[0], ...OTHER_PACKAGES[name] ?? ["core"]]),
    );
  }
});

test("no two files import each other, even for types or indirectly", () => {
  assert.ok(FILES.size > 150);
  assertNoCycle(FILES);
});

test("no two folders import each other, even for types or indirectly", () => {
  // An entry point only lists what its package's folders export, so it counts as a folder of its own.
  const folderOf = (file: string) => ENTRY_FILES.includes(file) ? file : dirname(file);
  const folders: Graph = new Map();
  for (const [file, imported] of FILES) {
    const others = [...imported].map(folderOf).filter((folder) => folder !== folderOf(file));
    folders.set(folderOf(file), new Set([...folders.get(folderOf(file)) ?? [], ...others]));
  }
  assert.ok(folders.get("rpc/server")!.has("rpc/server/read"));
  assertNoCycle(folders);
});

test("@hulla/api-rpc/client loads no server code and no OpenAPI code, even without tree-shaking", () => {
  const unwanted = (entry: string) =>
    [...importGraph(entry, { withTypes: false }).keys()].filter((file) =>
      /^(rpc\/(server|endpoint)|request\/openapi)\//.test(file)
    );
  assert.ok(unwanted("rpc/mod.ts").includes("rpc/server/node/node_listener.ts"));
  assert.deepEqual(unwanted("rpc/client.ts"), []);
});

test("only @hulla/api-rpc/rest loads REST code", () => {
  const loadsRest = ([, entry]: [string, string]) =>
    [...importGraph(entry).keys()].some((file) => file.startsWith("rpc/rest/"));
  assert.deepEqual(Object.entries(ENTRY_POINTS).filter(loadsRest), [[
    "@hulla/api-rpc/rest",
    "rpc/rest.ts",
  ]]);
});
