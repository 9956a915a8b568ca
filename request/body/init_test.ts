import assert from "node:assert/strict";
import { test } from "node:test";
import { inspect } from "node:util";
import { expectTypeOf } from "expect-type";
import { api } from "@hulla/api";
import { parseBody, parseRequest, parseURL, request, resolve } from "@hulla/api-request";
import { failureOf, send } from "#support/send.ts";
import { serve, until } from "#support/server.ts";

const forms = [
  (record: Record<string, string>) => record,
  (record: Record<string, string>) => Object.entries(record),
  (record: Record<string, string>) => new Headers(record),
];

test("headers merge by name in any letter case, from records, pairs or Headers", async (t) => {
  const server = await serve(t);
  for (const asDefaults of forms) {
    for (const asOwn of forms) {
      const requestInit = { headers: asDefaults({ "X-A": "default", "x-b": "default" }) };
      const headers = asOwn({ "x-a": "own", "X-C": "own" });
      await send({ baseURL: server.url, requestInit }, "get", { url: "/", headers });
      const seen = server.last().headers;
      assert.deepEqual([seen["x-a"], seen["x-b"], seen["x-c"]], ["own", "default", "own"]);
    }
  }
});

test("undefined removes a header, pairs may repeat one, and a record's last spelling wins", async (t) => {
  const server = await serve(t);
  const ctx = { baseURL: server.url, requestInit: { headers: { "x-a": "default" } } };
  await send(ctx, "get", { url: "/", headers: { "X-A": undefined } });
  await send(ctx, "get", { url: "/", headers: [["x-a", "1"], ["X-A", "2"]] });
  await send(ctx, "get", { url: "/", headers: { "X-A": "1", "x-a": "2" } });
  assert.deepEqual(server.received.map((each) => each.headers["x-a"]), [undefined, "1, 2", "2"]);
});

test("default headers may be a function of the context, async too", async (t) => {
  const server = await serve(t);
  const headers = (ctx: { token: string; route: string }) => ({
    "x-a": `${ctx.token} ${ctx.route}`,
  });
  for (
    const each of [headers, (ctx: Parameters<typeof headers>[0]) => Promise.resolve(headers(ctx))]
  ) {
    const a = api({
      context: { baseURL: server.url, token: "none", requestInit: { headers: each } },
      methods: (ctx) => ({ request: request(ctx) }),
    });
    const router = a.router({ name: "r", routes: [a.request.get("me", "/", resolve)] });
    await router.with({ token: "ada" }).get("me");
    assert.equal(server.last().headers["x-a"], "ada me");
  }
});

test("no other key of the context is read", async (t) => {
  const server = await serve(t);
  const incoming = { headers: { cookie: "session" }, fetch: assert.fail, timeout: 1, data: 1 };
  await send({ ...incoming, baseURL: server.url }, "post", "/");
  assert.deepEqual([server.last().headers.cookie, server.last().body], [undefined, ""]);
});

test("a config overrides the defaults key by key, and unknown keys reach fetch", async () => {
  const calls: unknown[][] = [];
  const requestInit = {
    credentials: "include",
    cache: "no-store",
    redirect: "error",
    fetch(this: unknown, url: string, { method, headers: _, signal: __, ...init }: RequestInit) {
      calls.push([this, url, method, JSON.parse(JSON.stringify(init))]);
      return new Response();
    },
  } as const;
  const strays = { url: "/no", params: { no: 1 }, data: 1, body: "no", method: "PUT" } as object;
  const ctx = { baseURL: "shop.example", requestInit: { ...strays, ...requestInit } };
  const config = { url: "/a", cache: "reload", fetch: undefined, next: { revalidate: 5 } } as const;
  await send(ctx, "post", config);
  assert.deepEqual(calls, [[undefined, "https://shop.example/a", "POST", {
    credentials: "include",
    cache: "reload",
    redirect: "error",
    next: { revalidate: 5 },
  }]]);
  await send(ctx, "get", new Request("https://shop.example/b"));
  assert.deepEqual(calls[1]![3], { credentials: "include", cache: "no-store", redirect: "error" });
});

test("the global fetch is looked up at each call", async (t) => {
  const server = await serve(t);
  const original = fetch;
  t.after(() => void (globalThis.fetch = original));
  assert.deepEqual(await send({}, "get", server.url), {});
  globalThis.fetch = () => Promise.resolve(Response.json("mocked"));
  assert.equal(await send({}, "get", server.url), "mocked");
});

test("a header value with a line break is refused by name, and not shown", async (t) => {
  const server = await serve(t);
  const headers = { "x-token": "secret\r\nx-admin: 1" };
  const error = await failureOf(send({}, "get", { url: server.url, headers }));
  assert.match(error.message, /route "it".*"x-token" has a line break/);
  assert.doesNotMatch(inspect(error), /secret/);
  assert.equal(server.received.length, 0);
});

test("the three parse steps make the request that response would", async (t) => {
  const server = await serve(t);
  const ctx = { method: "put", baseURL: server.url, requestInit: { headers: { "x-a": "1" } } };
  const req = { url: "/:id", params: { id: 7 }, data: [1] };
  const url = parseURL(req, ctx);
  const init = parseRequest(req, url, parseBody(req, ctx), ctx);
  expectTypeOf(init).toEqualTypeOf<RequestInit>();
  await (await fetch(url, init)).text();
  await send({ baseURL: ctx.baseURL, requestInit: ctx.requestInit }, "put", req);
  const [byHand, sent] = server.received.map(({ closed: _, ...request }) => request);
  assert.deepEqual(byHand, sent);
  assert.deepEqual([sent!.url, sent!.body, sent!.headers["x-a"]], ["/7", "[1]", "1"]);
});

test("parseRequest is a promise where it must wait, and its signal covers the timeout", async () => {
  const headers = () => Promise.resolve({ "x-a": "1" });
  const ctx = { method: "post", baseURL: "shop.example", requestInit: { headers, timeout: 1 } };
  const req = new Request("https://shop.example", { method: "POST", body: "hi" });
  const pending = parseRequest(req, req.url, parseBody(req), ctx);
  expectTypeOf(pending).toEqualTypeOf<RequestInit | Promise<RequestInit>>();
  const init = await pending;
  assert.equal(new Headers(init.headers).get("x-a"), "1");
  assert.equal(await new Response(init.body).text(), "hi");
  await until(() => init.signal!.aborted);
  assert.equal(init.signal!.reason.name, "TimeoutError");
});

test("parseRequest keeps a GET's data out of the body, and default headers on their origin", () => {
  const ctx = {
    method: "get",
    baseURL: "https://shop.example",
    requestInit: { headers: { "x-key": "k" } },
  };
  const inits = ["/orders", new URL("https://other.example")].map((url) => {
    const req = { url, data: { page: 2 } };
    return parseRequest(req, parseURL(req, ctx), parseBody(req), ctx);
  });
  assert.deepEqual(inits.map(({ body, headers }) => [body, headers]), [[undefined, {
    "x-key": "k",
  }], [undefined, {}]]);
});

test("an unknown default, and a body on GET, are left for fetch to judge", async () => {
  const fetch = (_: string, init: RequestInit) =>
    Response.json([Reflect.get(init, "next"), init.body]);
  const requestInit = { fetch, next: { revalidate: 5 } };
  assert.deepEqual(await send({ requestInit }, "get", { url: "/", body: "b" }), [
    { revalidate: 5 },
    "b",
  ]);
});
