import assert from "node:assert/strict";
import { test } from "node:test";
import { expectTypeOf } from "expect-type";
import { resolveStream, resume } from "@hulla/api-request";
import { failureOf } from "#support/send.ts";
import { json, type Owner, type Reply, serve, until } from "#support/server.ts";
import { collect, pause } from "#support/streams.ts";

const SSE = { "content-type": "text/event-stream" };

async function startResumable(t: Owner, reply: Reply, options = {}, timeout = 0) {
  const server = await serve(t, reply);
  const open = (last: number | undefined, signal: AbortSignal) =>
    resolveStream<number>({ url: server.url, params: { last }, signal, timeout }, {
      method: "get",
    });
  return {
    server,
    stream: resume(open, options),
    urls: () => server.received.map(({ url }) => url),
  };
}

test("resume reopens with the last item after a disconnect, a 503 or a timeout, until the end", async (t) => {
  const { stream, urls } = await startResumable(
    t,
    (res, _, count) => {
      if (count === 1) {
        res.writeHead(200, SSE).write(
          "data: 1\n\ndata: 2\n\ndata: 3",
          () => setTimeout(() => res.socket?.destroy(), 50),
        );
      }
      if (count === 2) json(res, {}, 503);
      if (count === 4) res.writeHead(200, SSE).end("data: 3\n\n");
    },
    { limit: 3 },
    500,
  );
  const items = await collect(stream);
  expectTypeOf(items).toEqualTypeOf<number[]>();
  assert.deepEqual([items, urls()], [[1, 2, 3], ["/", "/?last=2", "/?last=2", "/?last=2"]]);
});

test("resume gives up after limit consecutive retries, and an item resets the count", async (t) => {
  const { stream, urls } = await startResumable(t, (res, _, count) => {
    if (count !== 2) return json(res, {}, 502);
    res.writeHead(200, SSE).write("data: 1\n\n", () => setTimeout(() => res.socket?.destroy(), 50));
  }, { limit: 1 });
  await assert.rejects(collect(stream), { status: 502 });
  assert.deepEqual(urls(), ["/", "/", "/?last=1"]);
  assert.throws(() => resume(() => stream, { limit: NaN }), RangeError);
});

test("resume does not reopen after a 401, a 500, an invalid item or a signal's timeout", async (t) => {
  const replies: Reply[] = [
    (res) => json(res, {}, 401),
    (res) => json(res, {}, 500),
    (res) => res.writeHead(200, SSE).end("data: tea\n\n"),
  ];
  for (const reply of replies) {
    const { stream, urls } = await startResumable(t, reply);
    await failureOf(collect(stream));
    assert.equal(urls().length, 1);
  }
  let opened = 0;
  const timedOut = () => (opened++, Promise.reject(new DOMException("Late", "TimeoutError")));
  await failureOf(collect(resume(timedOut)));
  assert.equal(opened, 1);
});

test("return() and a signal stop resume while it is opening, reading or backing off", async (t) => {
  const replies: Reply[] = [
    () => {},
    (res) => res.writeHead(200, SSE).write(":\n\n"),
    (res) => json(res, {}, 503),
  ];
  for (const reply of replies) {
    const controller = new AbortController();
    const [returned, aborted] = [
      await startResumable(t, reply),
      await startResumable(t, reply, { signal: controller.signal }),
    ];
    const steps = Promise.all([returned.stream.next(), failureOf(aborted.stream.next())]);
    await until(() => returned.server.last() && aborted.server.last());
    await returned.stream.return();
    controller.abort(new Error("Stop"));
    const [{ done }, { message }] = await steps;
    await Promise.all([returned.server.last().closed, aborted.server.last().closed]);
    await pause(350);
    assert.deepEqual([done, message, returned.urls(), aborted.urls()], [true, "Stop", ["/"], [
      "/",
    ]]);
  }
});

test("resume does not reopen a stream that the server ended with a 503 error", async () => {
  async function* overloaded() {
    yield "a";
    throw Object.assign(new Error("Overloaded"), { status: 503 });
  }
  const stream = resume(overloaded);
  assert.equal((await stream.next()).value, "a");
  await assert.rejects(stream.next(), /Overloaded/);
});

test("losing a long-lived idle stream does not count towards resume's limit", async (t) => {
  const { now } = Date;
  let skipped = 0;
  Date.now = () => now() + skipped;
  t.after(() => Date.now = now);
  const countOpensLasting = async (ms: number) => {
    let opened = 0;
    const next = () => {
      skipped += ms;
      return opened < 3
        ? Promise.reject(new TypeError("fetch failed"))
        : Promise.resolve({ done: true, value: 0 });
    };
    await collect(
      resume(() => (opened++, { [Symbol.asyncIterator]: () => ({ next }) }), { limit: 1 }),
    ).catch(() => {});
    return opened;
  };
  assert.deepEqual([await countOpensLasting(0), await countOpensLasting(11_000)], [2, 3]);
});

test("resume reopens after a 504, but not after a 501 or a 505", async (t) => {
  const countOpensAfter = async (status: number) => {
    const server = await serve(t, (res) => json(res, {}, status));
    const stream = resume(() => resolveStream(server.url, { method: "get" }), { limit: 1 });
    await assert.rejects(collect(stream), { status });
    return server.received.length;
  };
  assert.deepEqual(await Promise.all([501, 504, 505].map(countOpensAfter)), [1, 2, 1]);
});

test("resume's backoff doubles, is jittered, and is capped", async (t) => {
  const { setTimeout } = globalThis;
  t.after(() => globalThis.setTimeout = setTimeout);
  const waits: number[] = [];
  const skipWait = (wake: () => void, ms: number) => {
    globalThis.setTimeout = setTimeout;
    waits.push(ms);
    return setTimeout(wake);
  };
  // Replace only the timer that follows the error, because Node's `fetch` sets timers of its own.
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
