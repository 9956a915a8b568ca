import assert from "node:assert/strict";
import { test } from "node:test";
import { resolveStream, resume } from "@hulla/api-request";
import { json, serve } from "#support/server.ts";
import { collect } from "#support/streams.ts";

const GET = { method: "get" };
const LINES = { "content-type": "application/jsonl" };

test("in JSON Lines too, [DONE] ends the stream, and an item over the limit is refused", async () => {
  const linesOf = (text: string) =>
    resolveStream({ url: "/", fetch: () => new Response(text, { headers: LINES }) }, GET);
  assert.deepEqual(await collect(await linesOf("1\n[DONE]\n2\n")), [1]);

  const stream = await linesOf(`1\n"${"x".repeat(2 ** 24)}"\n`);
  assert.equal((await stream.next()).value, 1);
  await assert.rejects(stream.next(), /^RangeError: .*longer than 16777216/);
});

test("resume reopens after a 504, and not after the statuses on either side of 502 to 504", async (t) => {
  const openingsAfter = async (status: number) => {
    const server = await serve(t, (res) => json(res, {}, status));
    const stream = resume(() => resolveStream(server.url, GET), { limit: 1 });
    await assert.rejects(collect(stream), { status });
    return server.received.length;
  };
  assert.deepEqual(await Promise.all([501, 504, 505].map(openingsAfter)), [1, 2, 1]);
});

test("resume's back-off doubles, is jittered, and stops growing", async (t) => {
  const { setTimeout } = globalThis;
  t.after(() => globalThis.setTimeout = setTimeout);
  const waits: number[] = [];
  const skipWait = (wake: () => void, ms: number) => {
    globalThis.setTimeout = setTimeout;
    waits.push(ms);
    return setTimeout(wake);
  };
  // Only the timer that follows a failure, since Node's `fetch` sets timers of its own.
  const down = () => {
    Object.assign(globalThis, { setTimeout: skipWait });
    return Promise.reject(new TypeError("fetch failed"));
  };
  await assert.rejects(collect(resume(down)), /fetch failed/);
  globalThis.setTimeout = setTimeout;

  const limits = [300, 600, 1200, 2400, 4800, 9600, 10_000, 10_000];
  assert.equal(new Set(waits).size, limits.length);
  limits.forEach((most, index) => assert.ok(waits[index]! >= most / 2 && waits[index]! <= most));
});
