import assert from "node:assert/strict";
import { test } from "node:test";
import { inspect } from "node:util";
import { expectTypeOf } from "expect-type";
import { api } from "@hulla/api";
import {
  HTTPError,
  isHTTPError,
  isNetworkError,
  maxSize,
  progress,
  request,
  type RequestOptions,
  resolve,
  retry,
  rq,
} from "@hulla/api-request";
import { failureOf, send } from "#support/send.ts";
import { flood, json, type Reply, serve } from "#support/server.ts";

// Built at run time, because Bun prints the source lines around a throw.
const SECRET = ["hush", "hush"].join("-");

const truncateBody: Reply = (res) => {
  res.writeHead(200, { "content-length": "100" }).write("[1,", () => {
    setTimeout(() => res.socket?.destroy(), 10);
  });
};
const ERROR_CASES: Record<string, [Reply | "closed", RequestOptions, string, RegExp]> = {
  "a refused connection": ["closed", {}, "TypeError", /refused|unable to connect/i],
  "a reset before the headers": [(res) => res.socket?.destroy(), {}, "TypeError", /closed|reset/i],
  "a reset in mid-body": [truncateBody, {}, "TypeError", /closed|reset|body/i],
  "a body that stalls": [(res) => res.write("["), { timeout: 50 }, "TimeoutError", /after 50 ms/],
  "an attempt that stalls": [
    () => {},
    { fetch: retry({ limit: 0, timeout: 20 }) },
    "TimeoutError",
    /attempt timed out after 20 ms/,
  ],
  "an endless body": [flood, { fetch: maxSize(1e5) }, "RangeError", /larger than 100000 bytes/],
  "an error status": [(res) => json(res, {}, 500), {}, "HTTPError", /status 500/],
  "an HTML 200": [(res) => res.end("<html>"), {}, "SyntaxError", /not valid JSON/],
};

function assertSafeToLog(error: Error, url: string) {
  const views = [`${error}`, error.stack!, inspect(error, { depth: 9 }), JSON.stringify(error)];
  for (const view of views) {
    for (const part of ["GET", `${url}/orders/7`, "it"]) assert.ok(view.includes(part), view);
    assert.ok(!view.includes(SECRET), view);
  }
}

for (const [scenario, [reply, options, name, cause]] of Object.entries(ERROR_CASES)) {
  test(`${scenario} is a ${name} that identifies the request without leaking secrets`, async (t) => {
    const server = await serve(t, reply === "closed" ? undefined : reply);
    if (reply === "closed") await server.close();
    const error = await failureOf(send({ baseURL: `${server.url}?key=${SECRET}` }, "get", {
      url: "/orders/7",
      params: { q: SECRET },
      headers: { authorization: SECRET },
      ...options,
    }));
    assert.equal(error.name, name);
    assert.match(error.message, cause);
    assertSafeToLog(error, server.url);
    assert.deepEqual([isNetworkError(error), isHTTPError(error)], [
      name === "TypeError",
      name === "HTTPError",
    ]);
  });
}

test("credentials in a URL stay out of the error, whether or not fetch accepts them", async (t) => {
  const server = await serve(t, (res) => json(res, {}, 401));
  const baseURL = server.url.replace("//", `//ada:${SECRET}@`);
  assertSafeToLog(await failureOf(send({ baseURL }, "get", "/orders/7")), server.url);
});

test("an error from a custom fetch is rethrown unchanged", async () => {
  class SignedOut extends TypeError {}
  for (const thrown of [new SignedOut("Who?me"), new Error("boom"), "text", undefined]) {
    const fetch = () => Promise.reject(thrown);
    assert.equal(await failureOf(send({}, "get", { url: "/", fetch })), thrown);
  }
});

test("a password that makes its URL invalid is not shown in the error", async () => {
  const fetch = () => assert.fail("Sent");
  for (const password of [`a/${SECRET}`, `${SECRET}#a`, `${SECRET}?a`]) {
    const baseURL = `http://ada:${password}@shop.example`;
    const error = await failureOf(send({ baseURL, requestInit: { fetch } }, "get", "/x"));
    assert.match(error.message, /^Invalid URL/);
    assert.ok(!inspect(error).includes(SECRET), error.message);
  }
});

test("an HTTPError keeps its status when its body is truncated or too large", async (t) => {
  const server = await serve(t, (res, { url }) => {
    res.writeHead(503, { "content-length": "5000" });
    if (url === "/large") res.end("x".repeat(5000));
    else res.write("x", () => setTimeout(() => res.destroy(), 20));
  });
  const fetch = retry({ limit: 1, delay: 0 }, maxSize(1000));
  for (const target of ["/cut", { url: "/large", fetch }]) {
    await assert.rejects(send({ baseURL: server.url }, "get", target), {
      name: "HTTPError",
      status: 503,
      data: undefined,
    });
  }
  assert.deepEqual(server.received.map(({ url }) => url), ["/cut", "/large", "/large"]);
});

test("a user's TypeError or RangeError is rethrown unchanged, from any callback", async (t) => {
  const { url } = await serve(t, (res) => json(res, {}, 503));
  for (const Class of [TypeError, RangeError]) {
    const thrown = new Class("Who?me");
    const boom = (): never => {
      throw thrown;
    };
    const calls = [
      () => send({ requestInit: { headers: boom } }, "get", url),
      () => send({ requestInit: { headers: () => Promise.reject(thrown) } }, "get", url),
      () => send({}, "get", { url, fetch: boom }),
      () => send({}, "get", { url, fetch: retry({ onRetry: boom }) }),
      () => send({}, "get", { url: "data:,a", fetch: progress(boom) }),
      () => send({}, "get", { url, params: { at: { toJSON: boom } } }),
      () => send({}, "post", { url, data: { toJSON: boom } }),
      () => send({}, "post", { url, data: 1, serializer: { stringify: boom, parse: boom } }),
    ];
    for (const call of calls) assert.equal(await failureOf(call()), thrown, `${call}`);
    assert.equal(thrown.message, "Who?me");
  }
});

test("a network error through a custom fetch also identifies the request and is redacted", async (t) => {
  const server = await serve(t, (res) => res.socket?.destroy());
  const own = (url: string, init: RequestInit) => fetch(url, init);
  const error = await failureOf(
    send({ baseURL: server.url }, "get", { url: `/orders/7?q=${SECRET}`, fetch: own }),
  );
  assert.ok(error instanceof TypeError);
  assertSafeToLog(error, server.url);
});

test("a template or invalid URL error names its route, and has a request property", async () => {
  const a = api({ methods: (ctx) => ({ request: request(ctx) }) });
  const params = { id: "" };
  const url = `/orders/:id?key=${SECRET}`;
  const router = a.router({
    name: "r",
    routes: [
      a.request.put("rq", () => rq({ url, params })),
      a.request.put("later", () => Promise.resolve().then(() => rq({ url, params }))),
      a.request.put("config", { url, params }),
      a.request.put("invalid", `not-a-url!x?key=${SECRET}`),
    ],
  });
  for (const route of router.routeNames) {
    const error = await failureOf(router.put(route));
    const [start, shown] = route === "invalid"
      ? ['Invalid URL "not-a-url!x"', "not-a-url!x"]
      : ['Cannot put "id" in "/orders/:id"', "/orders/:id"];
    assert.ok(`${error}`.startsWith(`TypeError: ${start} (route "${route}"): `), error.message);
    assert.deepEqual(Reflect.get(error, "request"), { method: "PUT", url: shown, route });
    assert.ok(!inspect(error, { depth: 9, showHidden: true }).includes(SECRET));
  }
});

test("isNetworkError is true for a dropped connection, but not an invalid request or an abort", async (t) => {
  const { url } = await serve(t, (res) => res.socket?.destroy());
  assert.equal(isNetworkError(await failureOf(fetch(url))), true);
  const others = [
    send({}, "get", "not-a-url!x"),
    send({}, "get", { url, body: "b" }),
    send({}, "get", { url, headers: { "a b": "1" } }),
    send({}, "post", { url, data: 1n }),
    send({}, "get", { url, signal: AbortSignal.abort() }),
    send({}, "get", {
      url,
      fetch: () => Promise.reject(new TypeError("Failed to fetch the token")),
    }),
    Promise.reject(undefined),
  ];
  for (const error of await Promise.all(others.map(failureOf))) {
    assert.equal(isNetworkError(error), false, `${error}`);
  }
});

test("HTTPError's data is unknown until isHTTPError narrows it", () => {
  interface Invalid {
    field: string;
  }
  const error: unknown = new HTTPError("No", new Response(null, { status: 422 }), { field: "a" });
  const statuses = [undefined, 422, "4XX", 404, "5XX"] as const;
  assert.deepEqual(statuses.map((status) => isHTTPError(error, status)), [
    true,
    true,
    true,
    false,
    false,
  ]);
  if (error instanceof HTTPError) {
    expectTypeOf(error.data).toEqualTypeOf<unknown>();
    if (!isHTTPError(error, 404)) expectTypeOf(error.status).toEqualTypeOf<number>();
    if (isHTTPError<Invalid>(error, 422)) expectTypeOf(error.data).toEqualTypeOf<Invalid>();
  }
  const thrown: unknown = error;
  assert.ok(isHTTPError<Invalid>(thrown, 422));
  expectTypeOf(thrown).toEqualTypeOf<HTTPError<Invalid>>();

  class Gone extends HTTPError {
    readonly since = 2020;
  }
  const gone: unknown = new Gone("Gone", new Response(null, { status: 410 }));
  assert.ok(gone instanceof Gone && gone.since === 2020 && isHTTPError(gone, 410));
  assert.equal(isHTTPError(Object.assign(new Error("ky's"), { name: "HTTPError" })), false);
});

test("a user's error that resembles a network error is rethrown unchanged", async () => {
  class Offline extends TypeError {}
  const described = Object.assign(new Error("No"), { code: "E", path: "https://shop.example" });
  for (const thrown of [new Offline("Network error: offline"), described]) {
    const fetch = () => Promise.reject(thrown);
    assert.equal(await failureOf(send({}, "get", { url: "/", fetch })), thrown);
  }
});

test("isNetworkError accepts a subclass of TypeError only with a runtime's exact message", async () => {
  class Rethrown extends TypeError {}
  class Named extends TypeError {
    override name = "Named";
  }
  const exact = [
    "Failed to fetch",
    "Failed to fetch (shop.example)",
    "fetch failed",
    "Load failed",
    "Network request failed",
    "NetworkError when attempting to fetch resource.",
    "The Internet connection appears to be offline.",
    "error sending request for url (https://shop.example/): connection closed",
  ];
  for (const Class of [TypeError, Rethrown, Named]) {
    for (const message of exact) assert.ok(isNetworkError(new Class(message)), message);
  }
  for (const message of ["Failed to fetch: no id", "Network error in the mesh", "load failed"]) {
    assert.equal(isNetworkError(new Rethrown(message)), false, message);
  }
  assert.equal(isNetworkError(new Error("Failed to fetch")), false);

  // A custom fetch's own error still reaches the caller unwrapped.
  const own = new Rethrown("Failed to fetch");
  const fetch = () => Promise.reject(own);
  assert.equal(await failureOf(resolve({ url: "/", fetch }, { method: "get" })), own);
});
