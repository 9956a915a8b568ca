// Part of `deno task soak`. Every loop in it is bounded.
import assert from "node:assert/strict";
import { getEventListeners } from "node:events";
import { test } from "node:test";
import { z } from "zod";
import { api } from "@hulla/api";
import { isNetworkError } from "@hulla/api-request";
import { remote, serve, served } from "@hulla/api-rpc";
import { growthOver, MB, settledHeap } from "#support/heap.ts";
import { host } from "#support/host.ts";
import { type Owner, serve as record, until } from "#support/server.ts";
import { abortOf } from "#support/streams.ts";
import { onServer as a } from "#support/users.ts";

const options = { timeout: 600_000 };
let running = 0;

const feed = a.router({
  name: "feed",
  routes: [
    a.endpoint.stream("quiet", [], async function* ({ signal }) {
      running++;
      try {
        yield "hello";
        await abortOf(signal);
      } finally {
        running--;
      }
    }),
    a.endpoint.stream("count", z.number(), async function* (to) {
      for (let n = 0; n < to; n++) yield { n };
    }),
  ],
  adapters: { served },
});

/** A client on one long-lived signal, and a check that nothing of its streams is left on either side. */
async function start(t: Owner) {
  const { setTimeout: set, clearTimeout: clear } = globalThis;
  t.after(() => Object.assign(globalThis, { setTimeout: set, clearTimeout: clear }));
  const timers = new Set<unknown>();
  Object.assign(globalThis, {
    setTimeout(run: () => void, ms?: number) {
      const timer = set(() => (timers.delete(timer), run()), ms);
      timers.add(timer);
      return timer;
    },
    clearTimeout: (timer: never) => (timers.delete(timer), clear(timer)),
  });

  const errors: unknown[] = [];
  const baseURL = await host(
    t,
    serve({ prefix: "", routers: [feed], onError: (error) => errors.push(error) }),
  );
  const { signal } = new AbortController();
  const client = api({ context: { baseURL, signal } }).router({
    name: "feed",
    routes: remote<typeof feed>(),
  });
  async function heapAtRest() {
    await until(() => running === 0);
    const heap = await settledHeap();
    assert.deepEqual([timers.size, getEventListeners(signal, "abort").length, errors], [0, 0, []]);
    return heap;
  }
  return { client, timers, heapAtRest };
}

function assertFlat(growth: number) {
  console.log(`The heap grew by ${(growth / MB).toFixed(2)} MB`);
  assert.ok(growth < MB);
}

test("1,000 streams open at once leave nothing behind", options, async (t) => {
  const { client, timers, heapAtRest } = await start(t);
  const round = async () => {
    const streams = [];
    while (streams.length < 1000) streams.push(await client.stream("quiet"));
    await Promise.all(streams.map((stream) => stream.next()));
    assert.deepEqual([running, timers.size >= 1000], [1000, true]);
    await Promise.all(streams.map((stream) => stream.return()));
  };
  await round();
  const before = await heapAtRest();
  await round();
  assertFlat(await heapAtRest() - before);
});

test("10,000 streams that are opened and abandoned leave nothing behind", options, async (t) => {
  const { client, heapAtRest } = await start(t);
  const abandon = (count: number) =>
    Promise.all(Array.from({ length: 20 }, async () => {
      for (let index = 0; index < count / 20; index++) {
        const stream = await client.stream("quiet");
        // Before its first item, after it, and while a second is awaited.
        if (index % 3 > 0) await stream.next();
        const waiting = index % 3 > 1 && stream.next();
        await Promise.all([waiting, stream.return()]);
      }
    }));
  const round = async () => {
    await abandon(1000);
    await heapAtRest();
  };
  assertFlat(await growthOver(10, round));
});

test("a stream of a million items is read in flat memory", options, async (t) => {
  const { client, heapAtRest } = await start(t);
  const heaps = [];
  let count = 0;
  for await (const { n } of await client.stream("count", 1_000_000)) {
    assert.equal(n, count++);
    if (n === 100_000 || n === 900_000) heaps.push(await settledHeap());
  }
  assert.equal(count, 1_000_000);
  assertFlat(heaps[1]! - heaps[0]!);
  await heapAtRest();
});

test("the client takes a server that has gone silent for a cut", { timeout: 60_000 }, async (t) => {
  const server = await record(
    t,
    (res) => res.writeHead(200, { "content-type": "text/event-stream" }).write(":\n\n"),
  );
  const client = api({ context: { baseURL: server.url } }).router({
    name: "feed",
    routes: remote<typeof feed>(),
  });
  await assert.rejects(
    (await client.stream("quiet")).next(),
    (error) => isNetworkError(error) && /20000 ms/.test(`${error}`),
  );
});
