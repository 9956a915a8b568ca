import assert from "node:assert/strict";
import { test } from "node:test";
import { maxSize, retry, type RetryEvent, type RetryOptions } from "@hulla/api-request";
import { failureOf, send } from "#support/send.ts";
import { flood, IF_CANCEL_HANGS_UP, json, type Reply, serve, until } from "#support/server.ts";

const retrying = (options: RetryOptions = {}) => ({
  requestInit: { fetch: retry({ delay: 0, ...options }) },
});
const statusFromPath: Reply = (res, { url }, count) => json(res, count, Number(url.slice(1)));

/** Returns the delay that retry chooses for a response with these headers, without waiting. */
async function getRetryDelay(headers: HeadersInit, options: RetryOptions = {}) {
  const onRetry = ({ delay }: RetryEvent) => Promise.reject(delay);
  const busy = () => new Response(null, { status: 429, headers });
  return await retry({ ...options, onRetry }, busy)("/").then(() => "gave up", (delay) => delay);
}

test("retry makes three attempts by default, and returns the last response", async (t) => {
  const server = await serve(t, statusFromPath);
  for (const status of [408, 429, 500, 502, 503, 504]) {
    server.received.length = 0;
    await assert.rejects(send(retrying(), "get", `${server.url}/${status}`), { status, data: 3 });
  }
  for (const status of [400, 401, 404, 501]) {
    server.received.length = 0;
    await assert.rejects(send(retrying(), "get", `${server.url}/${status}`), { status, data: 1 });
  }
});

test("retry only repeats idempotent methods, unless configured otherwise", async (t) => {
  const server = await serve(t, statusFromPath);
  const attempts = async (
    method: Parameters<typeof send>[1],
    options?: RetryOptions,
    status = 503,
  ) => {
    await failureOf(send(retrying(options), method, `${server.url}/${status}`));
    return server.received.splice(0).length;
  };
  for (const method of ["get", "head", "options", "put", "delete"] as const) {
    assert.equal(await attempts(method), 3);
  }
  assert.deepEqual([await attempts("post"), await attempts("patch")], [1, 1]);
  assert.equal(await attempts("post", { methods: ["post"], statuses: [409], limit: 4 }, 409), 5);
  assert.equal(await attempts("get", { limit: 0 }), 1);
  assert.throws(() => retry({ limit: NaN }), /Cannot retry NaN times/);
});

test("a network error is retried with the same body, and onRetry is called each time", async (t) => {
  const server = await serve(t, (res, _, count) => {
    if (count === 1) res.socket?.destroy();
    else json(res, count, count === 2 ? 503 : 200);
  });
  const events: RetryEvent[] = [];
  const ctx = retrying({ onRetry: (event) => events.push(event) });
  assert.equal(await send(ctx, "put", { url: server.url, data: [1] }), 3);
  assert.deepEqual(server.received.map(({ body }) => body), ["[1]", "[1]", "[1]"]);
  assert.deepEqual(
    events.map((
      { attempt, error, response },
    ) => [attempt, error instanceof Error, response?.status]),
    [[1, true, undefined], [2, false, 503]],
  );
});

test("retry throws the last network error, and does not retry other errors", async (t) => {
  let calls = 0;
  const down = retry({ delay: 0 }, () => Promise.reject(new TypeError(`failure ${++calls}`)));
  await assert.rejects(down("/"), { message: "failure 3" });

  const server = await serve(t);
  const fetch = retry({ delay: 0 }, maxSize(1));
  await assert.rejects(send({}, "get", { url: server.url, fetch }), RangeError);
  assert.equal(server.received.length, 1);
});

test("retry's backoff doubles, is jittered, and is capped at maxDelay", async () => {
  const delays: number[] = [];
  const onRetry = ({ delay }: RetryEvent) => delays.push(delay);
  const busy = () => new Response(null, { status: 503 });
  await retry({ limit: 5, delay: 2, maxDelay: 8, onRetry }, busy)("/");
  assert.equal(new Set(delays).size, 5);
  [2, 4, 8, 8, 8].forEach((most, i) => assert.ok(delays[i]! >= most / 2 && delays[i]! <= most));
  assert.equal(await getRetryDelay({}, { delay: (attempt) => attempt * 7 }), 7);
});

test("Retry-After is followed, as seconds or a date, and stops the retries beyond maxDelay", async () => {
  const after = (value: string) => getRetryDelay({ "retry-after": value }, { delay: () => 1 });
  assert.deepEqual([await after("0"), await after("30"), await after("31")], [
    0,
    30_000,
    "gave up",
  ]);
  assert.equal(await after(new Date(0).toUTCString()), 0);
  assert.equal(await after("Sun Nov  6 08:49:37 2094"), "gave up");
  const wait = await after(new Date(Date.now() + 25_000).toUTCString());
  assert.ok(wait > 5_000 && wait <= 25_000, `${wait}`);
  for (const nonsense of ["soon", "-5", "1 2", ""]) assert.equal(await after(nonsense), 1);
});

test("giving up on Retry-After leaves the response readable", async (t) => {
  const server = await serve(
    t,
    (res) => res.writeHead(429, { "retry-after": "3600" }).end('"later"'),
  );
  await assert.rejects(send(retrying(), "get", server.url), { status: 429, data: "later" });
  assert.equal(server.received.length, 1);
});

test("retry's timeout applies to each attempt", async (t) => {
  const server = await serve(t, (res, _, count) => count > 1 && json(res, "second"));
  assert.equal(await send(retrying({ timeout: 250 }), "get", server.url), "second");
  await server.received[0]!.closed;
});

test("retry cancels the body of a response that it discards", IF_CANCEL_HANGS_UP, async (t) => {
  const server = await serve(t, (res, _, count) => {
    if (count > 1) json(res, "fine");
    else res.writeHead(503).write("never ends");
  });
  assert.equal(await send(retrying(), "get", server.url), "fine");
  await server.received[0]!.closed;
});

test("a stream is never resent, in init or in a Request", async (t) => {
  const server = await serve(t, statusFromPath);
  const url = `${server.url}/503`;
  await assert.rejects(send(retrying(), "put", { url, data: new Blob(["x"]).stream() }), {
    data: 1,
  });
  const res = await retry({ delay: 0 })(new Request(url, { method: "PUT", body: "x" }));
  assert.equal(await res.json(), 2);
  assert.equal(await (await retry({ delay: 0 })(new Request(url, { method: "POST" }))).json(), 3);
});

test("an abort before, during or between attempts rejects immediately", async (t) => {
  const server = await serve(t, (res, { url }) => url === "/between" && json(res, 0, 503));
  for (const [moment, requests] of [["before", 0], ["during", 1], ["between", 1]] as const) {
    const controller = new AbortController();
    const reason = new TypeError(moment);
    let waiting = false;
    const fetch = retry({ delay: 30_000, timeout: 30_000, onRetry: () => waiting = true });
    if (moment === "before") controller.abort(reason);
    const call = failureOf(fetch(`${server.url}/${moment}`, { signal: controller.signal }));
    if (moment !== "before") await until(() => moment === "during" ? server.last() : waiting);
    controller.abort(reason);
    assert.equal(await call, reason);
    assert.equal(server.received.splice(0).length, requests);
  }
});

test("the call's timeout and signal apply across attempts, and while the body is read", async (t) => {
  const server = await serve(t, (res, { url }) => url === "/body" ? flood(res) : json(res, 0, 503));
  const waiting = send(retrying({ delay: 30_000 }), "get", { url: server.url, timeout: 50 });
  await assert.rejects(waiting, { name: "TimeoutError" });

  const controller = new AbortController();
  const { signal } = controller;
  const res = await retry({ timeout: 30_000 })(`${server.url}/body`, { signal });
  const reading = res.text();
  controller.abort();
  await assert.rejects(reading, { name: "AbortError" });
});

test("an invalid request is not retried: an unparseable URL, a body on GET, a bad header", async (t) => {
  const server = await serve(t);
  const onRetry = () => assert.fail("Retried");
  const own = (url: string, init: RequestInit) => fetch(url, init);
  for (const retrying of [retry({ onRetry }), retry({ onRetry }, own)]) {
    await assert.rejects(
      send({ baseURL: "/api" }, "get", { url: "/x", fetch: retrying }),
      TypeError,
    );
    await assert.rejects(retrying("http://bad host"), TypeError);
    await assert.rejects(retrying(server.url, { headers: { "a b": "1" } }), TypeError);
    await assert.rejects(retrying(server.url, { body: "b" }), TypeError);
  }
  assert.equal(server.received.length, 0);
});

test("a custom fetch's TypeError is retried, whatever its message and URL", async () => {
  for (const url of ["/orders", "https://shop.example/orders"]) {
    let calls = 0;
    const down = () => Promise.reject(new TypeError(`Cannot reach the URL, try ${++calls}`));
    await assert.rejects(retry({ delay: 0 }, down)(url), /try 3$/);
  }
});
