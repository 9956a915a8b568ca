// What does not depend on the host. tests/hosts/reads.ts has the rest.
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

const ask = (path: string, init?: RequestInit, config = {}) =>
  shelfHandler(config)(new Request(`http://localhost/rpc/shelf/${path}`, init));

/** The answer to a GET of an endpoint that runs `fn` with the response's headers. */
function answerOf(fn: (out: Headers) => unknown, options: GetOptions = {}, headers = {}) {
  let out: Headers;
  const routes = [a.endpoint.get("x", [], () => fn(out), options)];
  const handler = serve({
    prefix: "",
    routers: [a.router({ name: "r", routes, adapters: { served } })],
    context: (_, given) => void (out = given),
    onError() {},
  });
  return handler(new Request("http://localhost/r/x", { headers }));
}

test("a get has the same types, results and key directly and remotely", async (t) => {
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
  const arrived = await new QueryClient().fetchQuery({
    ...client.query.get("at", 0),
    gcTime: Infinity,
  });
  expectTypeOf(arrived).toEqualTypeOf<{ at: string; by: "get" }>();
  assert.deepEqual(arrived, { at: "1970-01-01T00:00:00.000Z", by: "get" });
  assert.deepEqual(client.query.get("at", 0).queryKey, ["get/clock/at", 0]);
  assert.deepEqual(clock.query.get("at", 0).queryKey, ["get/clock/at", 0]);
  await assert.rejects(client.get("at", -1), { name: "CallError", status: 422 });
  // @ts-expect-error a string is no number
  await assert.rejects(client.get("at", "0"), { name: "ValidationError" });
  // @ts-expect-error it is not served by call
  (() => client.call("at", 0));
});

test("failed knows a get's failures, and an error names the GET without its query", async (t) => {
  const { shelf } = await startShelf(t);
  assert.ok(shelf.failed.get("me", await failureOf(shelf.get("me")), 401));
  const { message } = await failureOf(shelf.get("gone" as "echo", "hush", 1));
  assert.match(message, /^Cannot GET http:\S+\/shelf\/gone \(route "gone"\): status 404/);
  assert.doesNotMatch(message, /hush/);
});

test("any text goes in the query, and past 2,000 characters of URL in a POST", async (t) => {
  const { shelf, requests, baseURL } = await startShelf(t);
  const text = "a+b c&args=1#%41'\ud800é😀";
  assert.deepEqual(await shelf.get("echo", undefined, text), { second: text });
  const room = 2000 - `${baseURL}/shelf/echo?args=%7B%220%22%3A%22%22%2C%221%22%3A1%7D`.length;
  for (const long of ["x".repeat(room), "x".repeat(room + 1), "'".repeat(700)]) {
    assert.equal((await shelf.get("echo", long, 1)).first, long);
  }
  assert.deepEqual(requests.map((each) => each.split(" ")[0]), ["GET", "GET", "POST", "POST"]);
});

test("a serializer writes the query too", async (t) => {
  const { shelf, requests } = await startShelf(t, { serializer: superjson });
  assert.deepEqual(await shelf.get("echo", 1n, new Set([2])), { first: 1n, second: new Set([2]) });
  assert.deepEqual(requests, ["GET /rpc/shelf/echo"]);
});

test("a GET has no content type, keeps the base's query, and is retried by default", async (t) => {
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

test("a query is refused for a cause that it names", async () => {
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
    const answer = await ask(`echo?${search}`);
    assert.equal(answer.status, 400, search);
    assert.match((await answer.json()).error.message, cause);
  }
  assert.equal((await ask('echo?args={"0":"ééé"}', {}, { maxBytes: 13 })).status, 413);
  for (const search of ["", "?", "?utm=1&args={}"]) {
    assert.equal((await ask(`plans${search}`)).status, 200);
  }
});

test("a policy is private unless it says public", async () => {
  const policies = [
    [undefined, "private, no-cache"],
    ["max-age=5", "private, max-age=5"],
    ["s-maxage=5", "private, s-maxage=5"],
    ["Private, max-age=5", "Private, max-age=5"],
    ['private="x-a", max-age=5', 'private, private="x-a", max-age=5'],
    ['no-cache="a, public, b"', 'private, no-cache="a, public, b"'],
  ];
  for (const [cache, sent] of policies) {
    const { headers } = await answerOf((out) => out.append("vary", "X-User"), { cache });
    assert.deepEqual([headers.get("cache-control"), headers.get("vary")], [
      sent,
      "X-User, Cookie, Authorization",
    ]);
  }
  const { headers } = await ask("plans");
  assert.deepEqual([headers.get("cache-control"), headers.get("vary")], [
    "public, max-age=60",
    null,
  ]);
});

test("a failure, an Err, a cookie and the app's own no-store are never kept, nor a 304", async () => {
  const unkept = [
    () => fail(404, "Gone"),
    () => Promise.reject(new Error("hush")),
    () => err("Down"),
    (out: Headers) => out.append("set-cookie", "a=1"),
    (out: Headers) => out.set("cache-control", "no-store"),
    (out: Headers) => (out.set("cache-control", "public, max-age=9"), fail(409, "No")),
  ];
  for (const fn of unkept) {
    const { status, headers } = await answerOf(fn, { cache: "public, max-age=60" }, {
      "if-none-match": "*",
    });
    assert.deepEqual([status === 304, headers.get("cache-control")], [false, "no-store"], `${fn}`);
  }
  assert.equal((await answerOf(() => ok(1))).headers.get("cache-control"), "private, no-cache");
});

test("the app may make one answer private, but not public", async () => {
  const under = async (cache: string, own: string) => {
    const { headers } = await answerOf((out) => out.set("cache-control", own), { cache });
    return [headers.get("cache-control"), headers.get("vary")];
  };
  assert.deepEqual(await under("public, max-age=60", "private, max-age=0"), [
    "private, max-age=0",
    "Cookie, Authorization",
  ]);
  assert.deepEqual(await under("no-cache", "public, max-age=60"), [
    "private, no-cache",
    "Cookie, Authorization",
  ]);
});

test("the ETag follows the answer, and a file's name, unless the app gives its own", async () => {
  const tagOf = async (fn: (out: Headers) => unknown) =>
    (await answerOf(fn, { files: true })).headers.get("etag");
  const makers = [
    () => 1,
    () => 2,
    () => new File(["a"], "a"),
    () => new File(["b"], "a"),
    () => new File(["a"], "b"),
  ];
  const tags = await Promise.all([...makers, ...makers].map(tagOf));
  assert.equal(new Set(tags).size, makers.length);
  const own = await answerOf((out) => out.set("etag", 'W/"v7"'), {}, { "if-none-match": '"v7"' });
  assert.deepEqual([own.status, own.headers.get("etag")], [304, 'W/"v7"']);
});

test("a guard runs before If-None-Match is looked at, and a HEAD's failure has no body", async () => {
  const answer = await ask("me", { method: "HEAD", headers: { "if-none-match": "*" } });
  assert.deepEqual([answer.status, await answer.text()], [401, ""]);
});

test("options that cannot hold throw when the endpoint is made", () => {
  const guarded = a.endpoint.use(() => {});
  for (const cache of ["public", "max-age=5,PUBLIC", "private, public"]) {
    assert.throws(() => guarded.get("x", [], () => 1, { cache }), /"x": it has a guard/);
  }
  for (const cache of ["", "a\r\nb: c", 60 as never]) {
    assert.throws(() => a.endpoint.get("x", [], () => 1, { cache }), /Cache-Control/);
  }
  // @ts-expect-error only a get has one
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
