// Each status that the handler responds with, tested on this runtime's own HTTP server.
import assert from "node:assert/strict";
import { test } from "node:test";
import { Hono } from "hono";
import superjson from "superjson";
import { z } from "zod";
import { api, input, method } from "@hulla/api";
import { HTTPError } from "@hulla/api-request";
import { CallError, remote, serve, type ServeConfig, served } from "@hulla/api-rpc";
import { err } from "@hulla/control";
import { dial, host, postHead } from "#support/host.ts";
import { type Owner, until } from "#support/server.ts";
import { onServer as a, post, users } from "#support/users.ts";

const start = (t: Owner, config: Partial<ServeConfig> = {}) =>
  host(t, serve({ prefix: "/rpc", routers: [users], ...config }));

async function fetchError(url: string, init: RequestInit) {
  const response = await fetch(url, init);
  const { error } = await response.json();
  return { status: response.status, headers: response.headers, ...error };
}

test("404: a path must match a route exactly", async (t) => {
  const url = await start(t);
  const paths = [
    "/rpc/users/__proto__",
    "/rpc/__proto__/byId",
    "/rpc/users/toString",
    "/rpc//users/byId",
    "//rpc/users/byId",
    "/rpc/users/byId/",
    "/rpc/users/by%49d",
    "/rpc/users/%2ebyId",
    "/rpc/users%2FbyId",
    "/rpc/users/byid",
    "/rpc/users",
    "/rpcx/users/byId",
    "/users/byId",
  ];
  for (const path of paths) {
    // Use a raw socket, because `fetch` would normalize some of these paths.
    const wire = dial(url);
    wire.write(`${postHead(path, "content-length: 9")}{"0":"7"}`);
    await until(() => wire.received.includes("}}"));
    wire.hangUp();
    assert.match(wire.received, /^HTTP\/1.1 404/, path);
  }
  assert.equal((await fetchError(`${url}/rpc/users/byId?v=2`, post('{"0":"7"}'))).status, 200);
});

test("405: any method except POST, with an Allow header", async (t) => {
  const url = await start(t);
  for (const method of ["GET", "HEAD", "PUT", "DELETE", "OPTIONS"]) {
    const response = await fetch(`${url}/rpc/users/nothing`, { method });
    await response.text();
    assert.deepEqual([response.status, response.headers.get("allow")], [405, "POST"]);
    assert.equal(response.headers.get("access-control-allow-origin"), null);
  }
});

test("415: any content type that a cross-site form could send, or none", async (t) => {
  let calls = 0;
  const url = `${await start(t, {
    context: () => ({ calls: calls++ }) as object,
  })}/rpc/users/nothing`;
  const types = [
    "text/plain",
    "text/plain; application/json",
    "application/x-www-form-urlencoded",
    "multipart/form-data",
    "application/jsonp",
    "application/json, text/plain",
    "application/json;a=b, text/plain",
  ];
  for (const type of types) {
    assert.equal((await fetchError(url, post("{}", { "content-type": type }))).status, 415, type);
  }
  assert.equal(
    (await fetchError(url, { method: "POST", body: new TextEncoder().encode("{}") })).status,
    415,
  );
  assert.equal(calls, 0);
  assert.equal(
    (await fetchError(url, post("{}", { "content-type": "Application/JSON; charset=utf-8" })))
      .status,
    200,
  );
});

test("413: a body one byte over maxBytes, which is 1 MiB by default", async (t) => {
  const createBody = (size: number) => `{"0":"${"x".repeat(size - 8)}"}`;
  const small = `${await start(t, { maxBytes: 100 })}/rpc/users/byId`;
  assert.equal((await fetchError(small, post(createBody(100)))).status, 200);
  assert.match((await fetchError(small, post(createBody(101)))).message, /larger than 100 bytes/);
  const url = await start(t);
  assert.equal((await fetchError(`${url}/rpc/users/byId`, post(createBody(2 ** 20)))).status, 200);
  const wire = dial(url);
  wire.write(postHead("/rpc/users/byId", `content-length: ${2 ** 20 + 1}`));
  await until(() => wire.received.includes("}}"));
  wire.hangUp();
  assert.match(wire.received, /^HTTP\/1.1 413/);
});

test("413: a chunked body, or one that understates its length, is rejected before it ends", async (t) => {
  const wire = dial(await start(t, { maxBytes: 100 }));
  wire.write(postHead("/rpc/users/byId", "transfer-encoding: chunked"));
  for (const _ of [1, 2]) wire.write(`40\r\n${" ".repeat(64)}\r\n`);
  await until(() => wire.received.includes("}}"));
  wire.hangUp();
  assert.match(wire.received, /^HTTP\/1.1 413/);

  // A server frames a body by its length, so only a proxy or a decompressor can produce such a request.
  let pulls = 0;
  const body = new ReadableStream({
    pull: (controller) => void (pulls++, controller.enqueue(new Uint8Array(64))),
  });
  const init = { ...post(body, { "content-length": "2" }), duplex: "half" };
  const handler = serve({ prefix: "", routers: [users], maxBytes: 100 });
  assert.equal((await handler(new Request("http://localhost/users/byId", init))).status, 413);
  assert.ok(pulls < 10, `${pulls} chunks were read`);
});

test("413: a stream endpoint's own maxBytes applies", async (t) => {
  const small = a.endpoint.stream("small", z.string(), async function* (item) {
    yield item;
  }, { maxBytes: 10 });
  const routers = [a.router({ name: "r", routes: [small], adapters: { served } })];
  const url = `${await start(t, { routers })}/rpc/r/small`;
  for (const [body, status] of [['{"0":"ab"}', 200], ['{"0":"abc"}', 413]] as const) {
    const response = await fetch(url, post(body));
    await response.text();
    assert.equal(response.status, status);
  }
});

test("400: invalid JSON, non-positional keys and deep nesting each get their own message", async (t) => {
  const url = `${await start(t)}/rpc/users/echo`;
  const nested = (depth: number) => `{"0":${"[".repeat(depth - 1)}${"]".repeat(depth - 1)}}`;
  const causes: [BodyInit, RegExp][] = [
    ["", /not valid JSON/],
    ['{"0":', /not valid JSON/],
    [new Uint8Array([0x22, 0xff, 0x22]), /not valid UTF-8/],
    ...[
      '["7"]',
      "null",
      '"7"',
      '{"id":"7"}',
      '{"00":1}',
      '{"-1":1}',
      '{"__proto__":{}}',
      '{"length":9}',
    ]
      .map((body): [string, RegExp] => [body, /keys must be the arguments' positions/]),
    [nested(129), /deeper than 128/],
    ["[".repeat(100_000), /deeper than 128/],
  ];
  for (const [body, cause] of causes) {
    const { status, message } = await fetchError(url, post(body));
    assert.equal(status, 400);
    assert.match(message, cause);
  }
  const accepted = [
    nested(128),
    JSON.stringify({ 0: `\\"${"[".repeat(200)}` }),
    '{"4294967294":1}',
    '\ufeff{"0":1}',
  ];
  for (const body of accepted) assert.equal((await fetchError(url, post(body))).status, 200);
});

test("400: invalid input, with at most 20 issues that each have a path and a message", async (t) => {
  const body = JSON.stringify({ 0: Array(1000).fill(7) });
  const { status, issues } = await fetchError(`${await start(t)}/rpc/users/tags`, post(body));
  assert.equal(status, 400);
  assert.deepEqual(
    issues,
    Array.from({ length: 20 }, (_, index) => ({ path: [index], message: "Not text" })),
  );
});

test("a CallError's status, message and data are sent, and context can throw one before the body is read", async (t) => {
  const { status, message, data } = await fetchError(`${await start(t)}/rpc/users/me`, post("{}"));
  assert.deepEqual([status, message, data], [401, "Sign in first", { at: "/login" }]);
  const wire = dial(
    await start(t, { context: () => Promise.reject(new CallError(429, "Slow down")) }),
  );
  wire.write(postHead("/rpc/users/me", "content-length: 100"));
  await until(() => wire.received.includes("}}"));
  wire.hangUp();
  assert.match(wire.received, /^HTTP\/1.1 429.*Slow down/s);
});

test("500: any other error is hidden from the client and passed to onError", async (t) => {
  const other = api({ context: { baseURL: `${await start(t)}/rpc` } }).router({
    name: "users",
    routes: remote<typeof users>(),
  });
  const circular: Record<string, unknown> = {};
  circular.self = circular;
  const errorCases: Record<string, [() => unknown, string]> = {
    thrown: [() => Promise.reject(new RangeError("hush")), "RangeError"],
    nothing: [() => Promise.reject(undefined), "undefined"],
    lookalike: [
      () => Promise.reject({ name: "CallError", status: 400, message: "hush" }),
      "CallError",
    ],
    anotherServers: [() => other.call("me"), "CallError"],
    anotherServersInvalidInput: [() => other.call("byId", 7 as never), "ValidationError"],
    http: [
      () => Promise.reject(new HTTPError("hush", new Response(null, { status: 404 }))),
      "HTTPError",
    ],
    deeperEndpoint: [() => users.call("byId", 7 as never), "ValidationError"],
    deeperInput: [() => input(z.string(), String)(7 as never), "ValidationError"],
    itself: [(): unknown => router.call("fail", 7 as never), "ValidationError"],
    inErr: [() => err(new Error("hush")), "TypeError"],
    inValue: [() => [new Map([[1, { deep: new Error("hush") }]])], "TypeError"],
    inData: [() => Promise.reject(new CallError(400, "hush", new Error("hush"))), "TypeError"],
  };
  const router = a.router({
    name: "r",
    routes: [
      a.endpoint(
        "fail",
        z.string(),
        (kind): unknown => kind === "circular" ? circular : errorCases[kind]![0](),
      ),
    ],
    adapters: { served },
  });
  for (const serializer of [undefined, superjson]) {
    const seen: string[] = [];
    const onError: ServeConfig["onError"] = (error, { routerName, route }) =>
      seen.push(`${routerName} ${route} ${(error as Error)?.name}`);
    const url = `${await start(t, { routers: [router], onError, serializer })}/rpc/r/fail`;
    const kinds = Object.entries(errorCases).map(([kind, [, name]]) => [kind, name]);
    for (const [kind, name] of serializer ? kinds : [...kinds, ["circular", "TypeError"]]) {
      const response = await fetch(url, post((serializer ?? JSON).stringify({ 0: kind })));
      assert.deepEqual([response.status, await response.text()], [
        500,
        '{"v":1,"error":{"message":"Internal server error"}}',
      ], kind);
      assert.deepEqual(seen.splice(0), [`r fail ${name}`]);
    }
  }
});

test("a 500 is logged by default, and an onError that throws or rejects is ignored", async (t) => {
  const error = new Error("No database");
  const context = () => Promise.reject(error);
  const original = console.error;
  t.after(() => void (console.error = original));
  const logged: unknown[][] = [];
  console.error = (...parts) => logged.push(parts);
  for (const onError of [undefined, () => assert.fail("Thrown"), () => Promise.reject(error)]) {
    assert.equal(
      (await fetchError(`${await start(t, { context, onError })}/rpc/users/me`, post("{}"))).status,
      500,
    );
  }
  assert.deepEqual(logged, [['The call to "me" on router "users" failed:', error]]);
});

test("a rejected request leaves its connection either reusable or closed", async (t) => {
  const url = await start(t, { maxBytes: 100 });
  const sized = (path: string, body: string) =>
    postHead(path, `content-length: ${body.length}`) + body;
  const rejected = {
    404: sized("/rpc/users/gone", '{"0":"unread"}'),
    405: sized("/rpc/users/byId", '{"0":"unread"}').replace("POST", "PUT"),
    415: sized("/rpc/users/byId", '{"0":"unread"}').replace("application/json", "text/plain"),
    413: sized("/rpc/users/byId", " ".repeat(200)),
    400: sized("/rpc/users/byId", "{"),
    401: sized("/rpc/users/me", "{}"),
  };
  const chunked = `${postHead("/rpc/users/byId", "transfer-encoding: chunked")}c8\r\n${
    " ".repeat(200)
  }\r\n0\r\n\r\n`;
  for (const [status, text] of [...Object.entries(rejected), ["413", chunked]]) {
    const wire = dial(url);
    wire.write(text!);
    await until(() => wire.received.includes("}}"));
    wire.write(sized("/rpc/users/byId", '{"0":"next"}'));
    await until(() => wire.isClosed || wire.received.includes('"next"'));
    const statuses = [...wire.received.matchAll(/HTTP\/1.1 (\d+)/g)].map(([, code]) => code);
    assert.deepEqual(statuses, wire.received.includes('"next"') ? [status, "200"] : [status]);
    wire.hangUp();
  }
});

test("the handler mounts in Hono", async (t) => {
  const handler = serve({ prefix: "/api/rpc", routers: [users] });
  const app = new Hono().all("/api/rpc/*", (c) => handler(c.req.raw));
  const response = await fetch(
    `${await host(t, (request) => app.fetch(request))}/api/rpc/users/byId`,
    post('{"0":"7"}'),
  );
  assert.deepEqual(await response.json(), { v: 1, value: { id: "7" } });
});

test("serve throws for an invalid router, name, prefix or limit", () => {
  const fine = a.endpoint("fine", [], () => 1);
  const serveLater = (name: string, ...routes: Parameters<typeof method>[1][]) => () =>
    serve({ prefix: "/rpc", routers: [a.router({ name, routes, adapters: { served } })] });
  assert.throws(
    serveLater("r", fine, a.procedure("raw", () => 1)),
    /"r": "raw" is not an endpoint under "call"/,
  );
  assert.throws(serveLater("r", method("get", fine)), /"fine" is not an endpoint under "call"/);
  for (const name of ["a/b", "", ".", "..", "a b", "é", "a%2f", "a?"]) {
    assert.throws(serveLater(name, fine), /its name is unsafe in a URL/);
    assert.throws(serveLater("r", { ...fine, route: name }), /is unsafe in a URL/);
  }
  assert.throws(
    () => serve({ prefix: "/rpc", routers: [users, users] }),
    /another router has that name/,
  );
  assert.throws(() => serve({ prefix: "rpc", routers: [users] }), /give a path/);
  assert.throws(() => serve({ prefix: "/rpc", routers: [users], maxBytes: NaN }), RangeError);
  const open = a.router({ name: "users", routes: remote<typeof users>(), adapters: { served } });
  assert.throws(() => serve({ prefix: "/rpc", routers: [open] }), /its routes are open/);
  const unserved = a.router({ name: "r", routes: [fine] });
  // @ts-expect-error: it lacks the adapter
  assert.throws(() => serve({ prefix: "/rpc", routers: [unserved] }), /lacks adapters: { served }/);
  // @ts-expect-error: not the context's type
  serve({ prefix: "/rpc", routers: [users], context: () => ({ user: 7 }) });
});
