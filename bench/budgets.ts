// `deno task budgets`. Bytes and instantiations are repeatable, so CI holds them just above where they
// stand, to guard against growth.
import assert from "node:assert/strict";
import { test } from "node:test";
import { waitForAll } from "../scripts/shell.ts";
import { installed } from "../scripts/tools.ts";
import { githubCalls, githubQueries } from "./github_programs.ts";
import {
  ourAsyncEndpoints,
  ourBackEnd,
  ourEndpoints,
  ourMix,
  ourStreams,
} from "./served_programs.ts";
import { bundle, bytesOf, IMPORTS } from "./size.ts";
import { withParallelChecker } from "./type_check.ts";
import {
  ourRequests,
  ours,
  ourStaticRequests,
  oursThroughAdapters,
  oursWithEveryAdapter,
} from "./type_programs.ts";
import { ENTRY_POINTS } from "../scripts/packages.ts";

const BYTES: Record<keyof typeof IMPORTS, number> = {
  core: 1470,
  request: 8350,
  query: 1660,
  swr: 1370,
  control: 700,
  "rpc client": 12_650,
  "rpc server": 15_560,
  "openapi client": 13_410,
};
const INSTANTIATIONS = {
  direct: 139_000,
  adapters: 223_000,
  endpoints: 203_000,
  async: 220_000,
  outputs: 400_000,
  failures: 480_000,
  backEnd: 435_000,
  streams: 250_000,
  mix: 245_000,
  requests: 353_000,
  staticRequests: 304_000,
  github: 35_300,
  githubQueries: 120_000,
};

function within(label: string, figure: number, budget: number): void {
  console.log(`${label}: ${figure} of ${budget}`);
  assert.ok(figure > 0 && figure <= budget, `${label} is ${figure}, over its budget of ${budget}`);
}

test("bytes", () => {
  for (const [name, source] of Object.entries(IMPORTS)) {
    within(name, bytesOf(source), BYTES[name as keyof typeof BYTES]);
  }
});

test("what is not imported adds nothing", () => {
  for (const name of Object.keys(ENTRY_POINTS)) assert.equal(bundle(`import "${name}"`), "", name);
  for (const wrapperText of ["retry-after", "byob"]) {
    assert.ok(bundle('export * from "@hulla/api-request"').includes(wrapperText));
    assert.ok(!bundle(IMPORTS.request).includes(wrapperText));
  }
});

test("nodeListener is in no server's bundle that does not import it", () => {
  assert.ok(bundle('export { nodeListener } from "@hulla/api-rpc"').includes("flushHeaders"));
  assert.ok(!bundle(IMPORTS["rpc server"]).includes("flushHeaders"));
});

test("batch and uploadProgress are in no client's bundle that does not import them", () => {
  const clients = bundle(IMPORTS["rpc client"]) + bundle(IMPORTS.request);
  const imported = bundle('export { batch, uploadProgress } from "./mod.ts"');
  for (const text of ["$batch", "maxBatch", "XMLHttpRequest"]) {
    assert.deepEqual([imported.includes(text), clients.includes(text)], [true, false], text);
  }
});

test("no package evaluates text, and the only Proxy is REST's unread upload", () => {
  const everything = bundle('export * from "./mod.ts"');
  assert.doesNotMatch(everything, /\beval\(|new Function/);
  assert.equal(everything.match(/new Proxy/g)?.length, 1);
  assert.match(bundle('export { serveRest } from "@hulla/api-rpc/rest"'), /new Proxy/);
});

test("a remote router's bundle holds nothing of the server's module, nor of serve", () => {
  const client = bundle(`import { remote } from "@hulla/api-rpc";
    import type { lists } from "./examples/todos/served.ts";
    export const routes = remote<typeof lists>();`);
  const server = bundle(
    'export * from "@hulla/api-rpc"; export * from "./examples/todos/served.ts"',
  );
  for (
    const text of [
      "Only an owner",
      "Internal server error",
      "Cannot serve",
      "Cannot make the endpoint",
    ]
  ) {
    assert.deepEqual([server.includes(text), client.includes(text)], [true, false], text);
  }
});

test("instantiations, linear in routes and call sites", { timeout: 600_000 }, () => {
  const scaled = [
    ["direct", ours],
    ["adapters", oursThroughAdapters],
    ["endpoints", ourEndpoints],
    ["async", (count: number) => ourAsyncEndpoints(count, "plain")],
    ["outputs", (count: number) => ourAsyncEndpoints(count, "output")],
    ["failures", (count: number) => ourAsyncEndpoints(count, "failure")],
    ["backEnd", ourBackEnd],
    ["streams", ourStreams],
    ["mix", ourMix],
  ] as const;
  const fixed = [
    ["50 routers of 20 requests", ourRequests(), INSTANTIATIONS.requests],
    ["the same with static urls", ourStaticRequests(), INSTANTIATIONS.staticRequests],
    ["GitHub, 200 calls", githubCalls().ours!, INSTANTIATIONS.github],
    ["the same through useQuery", githubQueries().ours!, INSTANTIATIONS.githubQueries],
  ] as const;
  return withParallelChecker(async (check) => {
    await waitForAll([
      ...scaled.map(async ([name, program]) => {
        const small = (await check(program(100))).instantiations;
        const large = (await check(program(1000))).instantiations;
        within(`1,000 routes, ${name}`, large, INSTANTIATIONS[name]);
        assert.ok(large < 10 * small, `ten times the routes cost ${large / small} times as much`);
      }),
      ...fixed.map(async ([label, program, budget]) =>
        within(label, (await check(program)).instantiations, budget)
      ),
    ]);
  }, installed("bench/peers"));
});

test("an exported router of 1,000 routes with ten adapters emits declarations", {
  timeout: 600_000,
}, async () => {
  // Any error, TS7056 included, throws.
  const options = { noEmit: false, declaration: true, emitDeclarationOnly: true, outDir: "out" };
  assert.ok(
    (await withParallelChecker((check) => check(oursWithEveryAdapter(1000), options)))
      .instantiations > 0,
  );
});
