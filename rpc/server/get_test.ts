// Behaviour that is the same on every server. tests/hosts/reads.ts covers the rest.
import assert from "node:assert/strict";
import { test } from "node:test";
import { QueryClient } from "@tanstack/react-query";
import { expectTypeOf } from "expect-type";
import superjson from "superjson";
import { z } from "zod";
import { api } from "@hulla/api";
import { query } from "@hulla/api-query";
import { retry, withRequest } from "@hulla/api-request";
import { fail, type GetOptions, remote, serve, served } from "@hulla/api-rpc";
import { err, ok } from "@hulla/control";
import { failureOf } from "#support/send.ts";
import { json, serve as record } from "#support/server.ts";
import { type shelf, shelfHandler, startShelf } from "#support/shelf.ts";
import { onServer as a } from "#support/users.ts";

const send = (path: string, init?: RequestInit, config = {}) =>
  shelfHandler(config)(new Request(`http://localhost/rpc/shelf/${path}`, init));

/** Sends a GET to an endpoint that calls `fn` with the response headers. */
function getEndpoint(fn: (out: Headers) => unknown, options: GetOptions = {}, headers = {}) {
  let out: Headers;
  const routes = [a.endpoint.get("x", [], () => fn(out), options)];
  const handler = serve({
    prefix: "",
    routers: [a.router({ name: "r", routes, adapters: { served } })],
    context: (_, responseHeaders) => void (out = responseHeaders),
    onError() {},
  });
  return handler(new Request("http://localhost/r/x", { headers }));
}

test("a get has the same types, results and cache key whether called directly or remotely", async (t) => {
  const routes = [
    a.endpoint.get("at", z.number(), (time, ctx) => {
      expectTypeOf(ctx.method).toEqualTypeOf<"get">();
      return time < 0
        ? fail(422, "Too early", { least: 0 })
        : { at: new Date(time), by: ctx.method };
    }),
  ];
  const clock = a.router({ name: "clock", routes, adapters: { served, query } });
  const { baseURL } = await startShelf(t, { routers: [clock] });
  const client = api({ context: { baseURL } })
    .router({ name: "clock", routes: remote<typeof clock>(), adapters: { query } });

  expectTypeOf(await clock.get("at", 0)).toEqualTypeOf<{ at: Date; by: "get" }>();
  const received = await new QueryClient().fetchQuery({
    ...client.query.get("at", 0),
    gcTime: Infinity,
  });
  expectTypeOf(received).toEqualTypeOf<{ at: string; by: "get" }>();
  assert.deepEqual(received, { at: "1970-01-01T00:00:00.000Z", by: "get" });
  assert.deepEqual(client.query.get("at", 0).queryKey, ["get/clock/at", 0]);
  assert.deepEqual(clock.query.get("at", 0).queryKey, ["get/clock/at", 0]);
  await assert.rejects(client.get("at", -1), { name: "CallError", status: 422 });
  // @ts-expect-error a string is not a number
  await assert.rejects(client.get("at", "0"), { name: "ValidationError" });
  // @ts-expect-error it is not served by call
  (() => client.call("at", 0));
});

test("failed recognizes a get's failures, and an error message omits the query", async (t) => {
  const { shelf } = await startShelf(t);
  assert.ok(shelf.failed.get("me", await failureOf(shelf.get("me")), 401));
  const { message } = await failureOf(shelf.get("gone" as "echo", "hush", 1));
  assert.match(message, /^Cannot GET http:\S+\/shelf\/gone \(route "gone"\): status 404/);
  assert.doesNotMatch(message, /hush/);
});

test("any text can be sent in the query, and a URL over 2,000 characters falls back to POST", async (t) => {
  const { shelf, requests, baseURL } = await startShelf(t);
  const text = "a+b c&args=1#%41'\ud800é😀";
  assert.deepEqual(await shelf.get("echo", undefined, text), { second: text });
  const room = 2000 - `${baseURL}/shelf/echo?args=%7B%220%22%3A%22%22%2C%221%22%3A1%7D`.length;
  for (const long of ["x".repeat(room), "x".repeat(room + 1), "'".repeat(700)]) {
    assert.equal((await shelf.get("echo", long, 1)).first, long);
  }
  assert.deepEqual(requests.map((each) => each.split(" ")[0]), ["GET", "GET", "POST", "POST"]);
});

test("the serializer also encodes a get's query", async (t) => {
  const { shelf, requests } = await startShelf(t, { serializer: superjson });
  assert.deepEqual(await shelf.get("echo", 1n, new Set([2])), { first: 1n, second: new Set([2]) });
  assert.deepEqual(requests, ["GET /rpc/shelf/echo"]);
});

test("a GET has no content type, keeps the base URL's query, and is retried by default", async (t) => {
  const server = await record(
    t,
    (res, _, count) => json(res, { v: 1, value: 1 }, count > 1 ? 200 : 503),
  );
  const client = api({ context: { baseURL: `${server.url}?key=k` } })
    .router({ name: "shelf", routes: remote<typeof shelf>() });
  const defaults = { headers: { "content-type": "application/json" }, fetch: retry({ delay: 0 }) };
  assert.equal(await withRequest(client, defaults).get("plans"), 1);
  const { url, headers } = server.last();
  assert.deepEqual([url, headers["content-type"]], ["/shelf/plans?key=k&args=%7B%7D", undefined]);
});

test("a malformed query is rejected with a message that names the cause", async () => {
  const causes = {
    "id=7": /must have one "args"/,
    "0=7": /must have one "args"/,
    "args={}&args={}": /must have one "args"/,
    "args=": /^The query is not valid JSON/,
    "args=%ff": /UTF-8/,
    'args={"id":7}': /^The query's keys must be the arguments' positions/,
    [`args=${"[".repeat(200)}`]: /deeper than 128/,
  };
  for (const [search, cause] of Object.entries(causes)) {
    const response = await send(`echo?${search}`);
    assert.equal(response.status, 400, search);
    assert.match((await response.json()).error.message, cause);
  }
  assert.equal((await send('echo?args={"0":"ééé"}', {}, { maxBytes: 13 })).status, 413);
  for (const search of ["", "?", "?utm=1&args={}"]) {
    assert.equal((await send(`plans${search}`)).status, 200);
  }
});

test("a cache policy is private unless it says public", async () => {
  const policies = [
    [undefined, "private, no-cache"],
    ["max-age=5", "private, max-age=5"],
    ["s-maxage=5", "private, s-maxage=5"],
    ["Private, max-age=5", "Private, max-age=5"],
    ['private="x-a", max-age=5', 'private, private="x-a", max-age=5'],
    ['no-cache="a, public, b"', 'private, no-cache="a, public, b"'],
  ];
  for (const [cache, sent] of policies) {
    const { headers } = await getEndpoint((out) => out.append("vary", "X-User"), { cache });
    assert.deepEqual([headers.get("cache-control"), headers.get("vary")], [
      sent,
      "X-User, Cookie, Authorization",
    ]);
  }
  const { headers } = await send("plans");
  assert.deepEqual([headers.get("cache-control"), headers.get("vary")], [
    "public, max-age=60",
    null,
  ]);
});

test("an error, an Err, a cookie or a user-supplied no-store is never cached, and never a 304", async () => {
  const uncacheable = [
    () => fail(404, "Gone"),
    () => Promise.reject(new Error("hush")),
    () => err("Down"),
    (out: Headers) => out.append("set-cookie", "a=1"),
    (out: Headers) => out.set("cache-control", "no-store"),
    (out: Headers) => (out.set("cache-control", "public, max-age=9"), fail(409, "No")),
  ];
  for (const fn of uncacheable) {
    const { status, headers } = await getEndpoint(fn, { cache: "public, max-age=60" }, {
      "if-none-match": "*",
    });
    assert.deepEqual([status === 304, headers.get("cache-control")], [false, "no-store"], `${fn}`);
  }
  assert.equal((await getEndpoint(() => ok(1))).headers.get("cache-control"), "private, no-cache");
});

test("user code can make one response private, but not public", async () => {
  const getCacheHeaders = async (cache: string, own: string) => {
    const { headers } = await getEndpoint((out) => out.set("cache-control", own), { cache });
    return [headers.get("cache-control"), headers.get("vary")];
  };
  assert.deepEqual(await getCacheHeaders("public, max-age=60", "private, max-age=0"), [
    "private, max-age=0",
    "Cookie, Authorization",
  ]);
  assert.deepEqual(await getCacheHeaders("no-cache", "public, max-age=60"), [
    "private, no-cache",
    "Cookie, Authorization",
  ]);
});

test("the ETag depends on the body and a file's name, unless user code sets one", async () => {
  const getETag = async (fn: (out: Headers) => unknown) =>
    (await getEndpoint(fn, { files: true })).headers.get("etag");
  const handlers = [
    () => 1,
    () => 2,
    () => new File(["a"], "a"),
    () => new File(["b"], "a"),
    () => new File(["a"], "b"),
  ];
  const tags = await Promise.all([...handlers, ...handlers].map(getETag));
  assert.equal(new Set(tags).size, handlers.length);
  const own = await getEndpoint((out) => out.set("etag", 'W/"v7"'), {}, {
    "if-none-match": '"v7"',
  });
  assert.deepEqual([own.status, own.headers.get("etag")], [304, 'W/"v7"']);
});

test("guards run before If-None-Match is checked, and an error response to HEAD has no body", async () => {
  const response = await send("me", { method: "HEAD", headers: { "if-none-match": "*" } });
  assert.deepEqual([response.status, await response.text()], [401, ""]);
});

test("invalid or conflicting endpoint options throw when the endpoint or handler is created", () => {
  const withGuard = a.endpoint.use(() => {});
  for (const cache of ["public", "max-age=5,PUBLIC", "private, public"]) {
    assert.throws(() => withGuard.get("x", [], () => 1, { cache }), /"x": it has a guard/);
  }
  for (const cache of ["", "a\r\nb: c", 60 as never]) {
    assert.throws(() => a.endpoint.get("x", [], () => 1, { cache }), /Cache-Control/);
  }
  // @ts-expect-error only a get has the cache option
  assert.throws(() => a.endpoint("x", [], () => 1, { cache: "max-age=5" }), /only a.endpoint.get/);
  assert.throws(() => a.endpoint("x", [], () => 1, { maxBytes: NaN }), RangeError);
  const routes = [a.endpoint("x", [], () => 1), a.endpoint.get("x", [], () => 1)];
  const routers = [a.router({ name: "r", routes, adapters: { served } })];
  assert.throws(() => serve({ prefix: "", routers }), /"x" serves two methods/);
});

test("an adapter named get keeps its name on a remote router", () => {
  const plain = a.router({
    name: "r",
    routes: [a.endpoint("x", [], () => 1)],
    adapters: { served },
  });
  const client = api().router({
    name: "r",
    routes: remote<typeof plain>(),
    adapters: { get: () => () => "own" },
  });
  assert.equal(client.get(), "own");
});
