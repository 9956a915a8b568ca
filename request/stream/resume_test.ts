import assert from "node:assert/strict";
import { test } from "node:test";
import { expectTypeOf } from "expect-type";
import { resolveStream, resume } from "@hulla/api-request";
import { failureOf } from "#support/send.ts";
import { json, type Owner, type Reply, serve, until } from "#support/server.ts";
import { collect, pause } from "#support/streams.ts";

const SSE = { "content-type": "text/event-stream" };

async function resuming(t: Owner, reply: Reply, options = {}, timeout = 0) {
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

test("it reopens with the last item after a cut, a 503 and a timeout, and not after the end", async (t) => {
  const { stream, urls } = await resuming(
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

test("it gives up after limit tries in a row, and an item starts that count anew", async (t) => {
  const { stream, urls } = await resuming(t, (res, _, count) => {
    if (count !== 2) return json(res, {}, 502);
    res.writeHead(200, SSE).write("data: 1\n\n", () => setTimeout(() => res.socket?.destroy(), 50));
  }, { limit: 1 });
  await assert.rejects(collect(stream), { status: 502 });
  assert.deepEqual(urls(), ["/", "/", "/?last=1"]);
  assert.throws(() => resume(() => stream, { limit: NaN }), RangeError);
});

test("it does not reopen after any other refusal, a bad item, or a signal's own timeout", async (t) => {
  const replies: Reply[] = [
    (res) => json(res, {}, 401),
    (res) => json(res, {}, 500),
    (res) => res.writeHead(200, SSE).end("data: tea\n\n"),
  ];
  for (const reply of replies) {
    const { stream, urls } = await resuming(t, reply);
    await failureOf(collect(stream));
    assert.equal(urls().length, 1);
  }
  let opened = 0;
  const timedOut = () => (opened++, Promise.reject(new DOMException("Late", "TimeoutError")));
  await failureOf(collect(resume(timedOut)));
  assert.equal(opened, 1);
});

test("return and a signal end it while it opens, reads or waits", async (t) => {
  const replies: Reply[] = [
    () => {},
    (res) => res.writeHead(200, SSE).write(":\n\n"),
    (res) => json(res, {}, 503),
  ];
  for (const reply of replies) {
    const controller = new AbortController();
    const [returned, aborted] = [
      await resuming(t, reply),
      await resuming(t, reply, { signal: controller.signal }),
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

test("a stream that its server has ended with a 503 is not opened again", async () => {
  async function* overloaded() {
    yield "a";
    throw Object.assign(new Error("Overloaded"), { status: 503 });
  }
  const stream = resume(overloaded);
  assert.equal((await stream.next()).value, "a");
  await assert.rejects(stream.next(), /Overloaded/);
});

test("the cut of a quiet stream that had lasted does not count towards the limit", async (t) => {
  const { now } = Date;
  let skipped = 0;
  Date.now = () => now() + skipped;
  t.after(() => Date.now = now);
  const openingsIfEachLasts = async (ms: number) => {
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
  assert.deepEqual([await openingsIfEachLasts(0), await openingsIfEachLasts(11_000)], [2, 3]);
});

test("resume reopens after a 504, and not after the statuses on either side of 502 to 504", async (t) => {
  const openingsAfter = async (status: number) => {
    const server = await serve(t, (res) => json(res, {}, status));
    const stream = resume(() => resolveStream(server.url, { method: "get" }), { limit: 1 });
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
