import assert from "node:assert/strict";
import { getEventListeners } from "node:events";
import { test } from "node:test";
import { createParser } from "eventsource-parser";
import { expectTypeOf } from "expect-type";
import fc from "fast-check";
import { Hono } from "hono";
import { streamSSE } from "hono/streaming";
import superjson from "superjson";
import { api, type ItemStream } from "@hulla/api";
import {
  isNetworkError,
  type JSONReply,
  maxSize,
  postForStream,
  request,
  resolveEvents,
  resolveStream,
} from "@hulla/api-request";
import { host } from "#support/host.ts";
import { failureOf } from "#support/send.ts";
import { json, serve, until } from "#support/server.ts";
import { collect, pause } from "#support/streams.ts";

const SSE = { "content-type": "text/event-stream; charset=utf-8" };
const GET = { method: "get" };

/** Returns a config whose response body is `text`, split into chunks at these byte offsets. */
function respondWith(text: string, type = "text/event-stream", splits: number[] = []) {
  const bytes = new TextEncoder().encode(text);
  const ends = [...splits.map((at) => at % (bytes.length + 1)).sort((x, y) => x - y), bytes.length];
  const body = new ReadableStream({
    start(controller) {
      ends.forEach((end, index) => controller.enqueue(bytes.slice(ends[index - 1] ?? 0, end)));
      controller.close();
    },
  });
  return { url: "/", fetch: () => new Response(body, { headers: { "content-type": type } }) };
}
const anySplits = fc.array(fc.nat(), { maxLength: 40 });

test("resolveStream returns a stream of typed items, and sends a streaming accept header", async (t) => {
  const server = await serve(
    t,
    (res) =>
      res.writeHead(200, SSE).end(
        'data: {"n":1}\n\ndata:\n\n: ping\n\ndata: null\n\ndata: [DONE]\n\ndata: 3\n\n',
      ),
  );
  const a = api({
    context: { baseURL: server.url },
    methods: (ctx) => ({ request: request(ctx) }),
  });
  const route = a.request.post(
    "x",
    (data: string) => ({ url: "/", data }),
    resolveStream<{ n: number } | null>,
  );
  const stream = await a.router({ name: "r", routes: [route] }).post("x", "hi");
  expectTypeOf(stream).toEqualTypeOf<ItemStream<{ n: number } | null>>();
  assert.deepEqual(await collect(stream), [{ n: 1 }, null]);
  assert.match(server.last().headers.accept!, /^text\/event-stream, application\/x-ndjson/);
});

test("items arrive intact, however the body is split into chunks", async () => {
  const odd = fc.constantFrom("", "[DONE]", "data: 1\n\n", "\r", ": x", "\ufeff", "😀", null);
  const items = fc.array(fc.oneof(odd, fc.jsonValue({ stringUnit: "binary", maxDepth: 2 })));
  const lineEnd = fc.constantFrom("\n", "\r\n", "\r");
  const property = fc.asyncProperty(items, lineEnd, anySplits, async (sent, end, splits) => {
    const texts = sent.map((item) => JSON.stringify(item));
    const forms = [
      respondWith(
        `\ufeff${texts.map((text) => `data: ${text}${end}${end}`).join("")}`,
        undefined,
        splits,
      ),
      respondWith(texts.join(end), "application/x-ndjson", splits),
      respondWith(texts.map((text) => text + end).join(end), "application/jsonl", splits),
    ];
    for (const form of forms) {
      assert.deepEqual(
        await collect(await resolveStream(form, GET)),
        texts.map((text) => JSON.parse(text)),
      );
    }
  });
  await fc.assert(property, { seed: 20, numRuns: 300 });
});

test("resolveEvents matches eventsource-parser on the same bytes", async () => {
  const piece = fc.constantFrom(
    "data",
    "data: ",
    "event:",
    "id: ",
    "retry: 1",
    ":",
    " ",
    "é😀",
    "a",
    "\0",
    "\n",
    "\n",
    "\n\n",
    "\r",
    "\r\n",
  );
  let total = 0;
  const property = fc.asyncProperty(
    fc.array(piece, { maxLength: 60, size: "max" }),
    anySplits,
    async (pieces, splits) => {
      // eventsource-parser buffers a trailing CR, to see whether an LF follows.
      const text = `${pieces.join("")}x`;
      const expected: { event: string; data: string; id: string | undefined }[] = [];
      createParser({
        onEvent: ({ event, data, id }) => expected.push({ event: event || "message", data, id }),
      }).feed(text);
      const events = await collect(await resolveEvents(respondWith(text, undefined, splits), GET));
      // eventsource-parser reports only an event's own id, while the standard keeps the last one.
      assert.deepEqual(
        events,
        expected.map((each, index) => ({ ...each, id: each.id ?? events[index]?.id })),
      );
      total += events.length;
    },
  );
  await fc.assert(property, { seed: 21, numRuns: 1000 });
  assert.ok(total > 300, `${total} events`);
});

test("an event id persists until the next one, and an unterminated last event is dropped", async () => {
  const events = await collect(
    await resolveEvents(
      respondWith("data\n\nid:1\ndata:a\ndata:  b\n\nevent:e\ndata:c\n\ndata:d\n"),
      GET,
    ),
  );
  assert.deepEqual(events, [
    { event: "message", data: "", id: "" },
    { event: "message", data: "a\n b", id: "1" },
    { event: "e", data: "c", id: "1" },
  ]);
});

test("resolveEvents reads Hono's streamSSE", async (t) => {
  const app = new Hono().get("/", (c) =>
    streamSSE(c, async (stream) => {
      await stream.writeSSE({ event: "note", id: "1", data: "two\nlines" });
      await stream.writeSSE({ data: "é", retry: 5 });
    }));
  assert.deepEqual(
    await collect(await resolveEvents(await host(t, (req) => app.fetch(req)), GET)),
    [
      { event: "note", data: "two\nlines", id: "1" },
      { event: "message", data: "é", id: "1" },
    ],
  );
});

test("an item is yielded as soon as it is complete, even if its line ends in CR", async (t) => {
  const server = await serve(t, (res) => res.writeHead(200, SSE).write("data: 1\r\rdata: 2"));
  const stream = await resolveStream(server.url, GET);
  assert.deepEqual(await stream.next(), { done: false, value: 1 });
  await stream.return();
});

test("a serializer parses each item, and invalid JSON throws after the earlier items", async () => {
  const rich = { ...respondWith(`data: ${superjson.stringify(1n)}\n\n`), serializer: superjson };
  assert.deepEqual(await collect(await resolveStream(rich, GET)), [1n]);
  const stream = await resolveStream(respondWith("data: 1\n\ndata: tea\n\n"), GET);
  assert.equal((await stream.next()).value, 1);
  await assert.rejects(stream.next(), /^SyntaxError: Cannot GET .*use resolveEvents/);
  assert.equal((await stream.next()).done, true);
});

test("a stream's non-2xx status is an HTTPError, and a wrong content type is reported", async (t) => {
  const server = await serve(t, (res, { url }) => json(res, { why: "no" }, Number(url.slice(1))));
  await assert.rejects(resolveStream(`${server.url}/429`, GET), {
    name: "HTTPError",
    status: 429,
    data: { why: "no" },
  });
  await assert.rejects(
    resolveStream(`${server.url}/200`, GET),
    /^TypeError: Cannot GET .*\(application\/json\) is not a stream/,
  );
  await assert.rejects(
    resolveEvents(respondWith("1", "application/jsonl"), GET),
    /application\/jsonl/,
  );
  assert.deepEqual(await collect(await resolveStream(`${server.url}/204`, GET)), []);
});

test("a dropped connection throws a redacted network error after the earlier items", async (t) => {
  const server = await serve(
    t,
    (res) =>
      res.writeHead(200, SSE).write(
        "data: 1\n\n",
        () => setTimeout(() => res.socket?.destroy(), 50),
      ),
  );
  const stream = await resolveStream(`${server.url}/x?key=hush`, GET);
  assert.equal((await stream.next()).value, 1);
  const error = await failureOf(stream.next());
  assert.ok(isNetworkError(error), `${error}`);
  assert.match(error.message, /^Cannot GET http.*\/x: /);
  assert.doesNotMatch(error.message, /hush/);
});

test("an oversized item throws after the earlier items, as does a body over maxSize", async () => {
  const long = "x".repeat(2 ** 20);
  for (const rest of [`data: ${long.repeat(17)}`, `data: ${long}\n`.repeat(17)]) {
    const stream = await resolveStream(respondWith(`data: 1\n\n${rest}`), GET);
    assert.equal((await stream.next()).value, 1);
    await assert.rejects(stream.next(), /^RangeError: Cannot GET .*longer than 16777216/);
  }
  const { url, fetch } = respondWith("data: 1\n\n");
  await assert.rejects(
    collect(await resolveStream({ url, fetch: maxSize(3, fetch) }, GET)),
    RangeError,
  );
});

test("in JSON Lines, [DONE] ends the stream and an oversized item throws", async () => {
  const headers = { "content-type": "application/jsonl" };
  const openLines = (text: string) =>
    resolveStream({ url: "/", fetch: () => new Response(text, { headers }) }, GET);
  assert.deepEqual(await collect(await openLines("1\n[DONE]\n2\n")), [1]);

  const stream = await openLines(`1\n"${"x".repeat(2 ** 24)}"\n`);
  assert.equal((await stream.next()).value, 1);
  await assert.rejects(stream.next(), /^RangeError: .*longer than 16777216/);
});

test("return() and an abort disconnect immediately, before the first next() or during one", async (t) => {
  const server = await serve(t, (res) => res.writeHead(200, SSE).write(":\n\n"));
  for (const isWaiting of [false, true]) {
    const { signal } = new AbortController();
    const returned = await resolveStream(server.url, { ...GET, signal });
    const waiting = isWaiting ? returned.next() : undefined;
    await returned.return();
    assert.equal((await (waiting ?? returned.next())).done, true);
    await server.last().closed;
    assert.equal(getEventListeners(signal, "abort").length, 0);

    const controller = new AbortController();
    const aborted = await resolveStream({ url: server.url, signal: controller.signal }, GET);
    const failing = isWaiting ? failureOf(aborted.next()) : undefined;
    controller.abort(new Error("Stop"));
    await server.last().closed;
    assert.equal((await (failing ?? failureOf(aborted.next()))).message, "Stop");
  }
});

test("the timeout covers opening a stream, but not reading it", async (t) => {
  let finish: (() => void) | undefined;
  const server = await serve(t, (res, { url }) => {
    if (url === "/silent") return;
    res.writeHead(200, SSE).write(":\n\n");
    finish = () => res.end("data: 1\n\n");
  });
  await assert.rejects(resolveStream({ url: `${server.url}/silent`, timeout: 200 }, GET), {
    name: "TimeoutError",
  });
  await until(() => server.last());
  await server.last().closed;
  const items = collect(await resolveStream({ url: server.url, timeout: 400 }, GET));
  await pause(500);
  finish!();
  assert.deepEqual(await items, [1]);
});

test("concurrent next() calls receive the items in order", async () => {
  const stream = await resolveStream(respondWith("1\n2", "application/jsonl", [1, 2]), GET);
  const steps = await Promise.all([stream.next(), stream.next(), stream.next()]);
  assert.deepEqual(steps.map(({ value }) => value), [1, 2, undefined]);
});

test("postForStream times out when idle, but not on keep-alive comments or a slow consumer", async (t) => {
  let hasDisconnected = false;
  const url = await host(t, () => {
    const body = new ReadableStream({
      async start(out) {
        const write = (text: string) => out.enqueue(new TextEncoder().encode(text));
        write("data: 1\n\n");
        for (let ping = 0; ping < 30; ping++) await pause(50).then(() => write(":\n\n"));
        write("data: 2\n\n");
      },
      cancel: () => void (hasDisconnected = true),
    });
    return new Response(body, { headers: SSE });
  });
  const protocol = {
    readEvent: ({ text }: JSONReply) => ({ value: text }),
    refuse: () => assert.fail(),
    maxSilence: 500,
  };
  const stream = await postForStream({ url, data: 1 }, { method: "post" }, protocol);
  assert.equal((await stream.next()).value, "1");
  await pause(600);
  assert.equal((await stream.next()).value, "2");
  const error = await failureOf(stream.next());
  assert.ok(isNetworkError(error));
  assert.match(error.message, /nothing came for 500 ms/);
  await until(() => hasDisconnected);
});
