import assert from "node:assert/strict";
import { test, type TestContext } from "node:test";
import { expectTypeOf } from "expect-type";
import { z } from "zod";
import { api, type InferArgs, method, output } from "@hulla/api";
import {
  onStatus,
  parseBody,
  parseRequest,
  parseURL,
  request,
  resolve,
  retry,
  rq,
} from "@hulla/api-request";
import { json, serve } from "#support/server.ts";

// deno-lint-ignore no-explicit-any -- a config with custom keys
type Config = any;

/** Creates an API whose server echoes the URL and the body of each request. */
async function createEchoApi(t: TestContext) {
  const server = await serve(t, (res, { url, body }) => json(res, url + body));
  const context = { baseURL: server.url, tenant: "acme" };
  return { server, a: api({ context, methods: (ctx) => ({ request: request(ctx) }) }) };
}

const text = (query: object) => `${new URLSearchParams(query as Record<string, string>)}`;

const QUERY_HANDLERS: Record<string, (r: Config) => Config> = {
  "a copy with params": (r) => ({ ...r, params: r.query }),
  "a copy with another url": (r) => ({ ...r, url: `${r.url}?${text(r.query)}` }),
  "params, in place": (r) => Object.assign(r, { params: r.query }),
  "data, in place": (r) => Object.assign(r, { data: r.query }),
  "another url, in place": (r) => Object.assign(r, { url: `${r.url}?${text(r.query)}` }),
};

for (const [way, handleQuery] of Object.entries(QUERY_HANDLERS)) {
  test(`a query option is allowed when user code handles it with ${way}`, async (t) => {
    const { a } = await createEchoApi(t);
    const config = () => ({ url: "/x", query: { p: "1" } });
    const routes = [
      a.request.get("static", config(), resolve),
      a.request.get("later", () => Promise.resolve(config()), resolve),
      method("get", a.procedure("procedure", config, resolve)),
      method("call", a.request.get("renamed", config, resolve)),
      a.procedure("procedure", config, resolve),
    ];
    const intercepted = a.router({ name: "r", routes, interceptors: { fn: handleQuery } });
    const own = a.request.get("own", config, (r, ctx) => resolve(handleQuery(r), ctx));
    const sent = [
      await intercepted.get("static"),
      await intercepted.get("later"),
      await intercepted.get("procedure"),
      await intercepted.call("renamed"),
      await intercepted.call("procedure"),
      await a.router({ name: "r", routes: [own] }).get("own"),
    ];
    assert.deepEqual(sent, Array(6).fill("/x?p=1"));
  });
}

test("a query option is allowed when an interceptor or a custom fetch handles it", async (t) => {
  const { a } = await createEchoApi(t);
  const query = { p: "1" };
  const merging = a.router({
    name: "r",
    routes: [a.request.get("x", { url: "/:id", params: { id: 7 }, query }, resolve)],
    interceptors: {
      fn(r: Config) {
        Object.assign(r.params, r.query);
        return r;
      },
    },
  });
  assert.equal(await merging.get("x"), "/7?p=1");
  const fetch = (url: string, init: Config) => retry()(`${url}?${text(init.query)}`, init);
  const routes = [a.request.get("x", { url: "/x", query, fetch }, resolve)];
  assert.equal(await a.router({ name: "r", routes }).get("x"), "/x?p=1");
});

test("query and json options are allowed when the source maps them to params and data", async (t) => {
  const { a } = await createEchoApi(t);
  const route = a.request.post(
    "x",
    (given: Config) => ({ ...given, url: "/x", params: given.query, data: given.json }),
    resolve,
  );
  assert.equal(
    await a.router({ name: "r", routes: [route] }).post("x", { query: { p: 1 }, json: [2] }),
    "/x?p=1[2]",
  );
});

test("a Request's custom properties are not config options, and the context stays cloneable", async (t) => {
  const { a, server } = await createEchoApi(t);
  const own = { params: { id: 7 }, data: { user: "ada" }, query: { p: 1 } };
  const source = () => Object.assign(new Request(`${server.url}/x`), own);
  const route = a.request.get("x", source, (req, ctx) => resolve(req, structuredClone({ ...ctx })));
  assert.equal(await a.router({ name: "r", routes: [route] }).get("x"), "/x");
});

test("a boolean json or query option is treated as the user's own flag", async (t) => {
  const { a } = await createEchoApi(t);
  const routes = [a.request.get("x", { url: "/x", json: true, query: false }, resolve)];
  assert.equal(await a.router({ name: "r", routes }).get("x"), "/x");
});

test("a json option is rejected when no user code has handled it", async (t) => {
  const { a, server } = await createEchoApi(t);
  const routes = [
    a.request.post("params", { url: "/:id", params: { id: 7 }, json: [1] }, resolve),
    a.request.post("later", () => Promise.resolve({ url: "/", json: [1] }), resolve),
    a.request.post("own", { url: "/?a=1", json: [1] }, (r, ctx) => resolve(r, ctx)),
  ];
  const router = a.router({ name: "r", routes, interceptors: { fn: (r) => r } });
  for (const name of router.routeNames) {
    await assert.rejects(router.post(name), new RegExp(`route "${name}".*"json"; use "data"`));
  }
  const procedure = a.procedure("x", () => ({ url: "/", method: "POST", json: {} }), resolve);
  await assert.rejects(a.router({ name: "r", routes: [procedure] }).call("x"), /use "data"/);
  assert.equal(server.received.length, 0);
});

test("parseRequest allows json or query once the user has put it in the URL or the body", async (t) => {
  const ctx = { method: "post", baseURL: (await createEchoApi(t)).server.url };
  const req = { url: "/x", json: [1] };
  const asking = { url: "/x", query: "a" };
  const url = parseURL(req, ctx);
  const sent = async (to: URL | string, init: RequestInit) => await (await fetch(to, init)).json();
  assert.equal(await sent(url, parseRequest(req, url, "[1]", ctx)), "/x[1]");
  assert.equal(await sent(`${url}?a`, parseRequest(asking, `${url}?a`, undefined, ctx)), "/x?a");
  const init = parseRequest(req, url, parseBody(req), ctx);
  init.body = "[1]";
  assert.equal(await sent(url, init), "/x[1]");
  init.redirect = "manual";
  assert.equal({ ...init }.redirect, "manual");
});

test("an interceptor or a custom resolver can fill a static template called without params", async (t) => {
  const { a } = await createEchoApi(t);
  const router = a.router({
    name: "r",
    routes: [
      a.request.get(
        "users",
        "/t/:tenant/users",
        (url, ctx) => resolve<string>({ url, params: { tenant: ctx.tenant } }, ctx),
      ),
      a.request.get(
        "user",
        "/t/:tenant/users/:id",
        (url, ctx) => resolve({ url, params: { tenant: ctx.tenant } }, ctx),
      ),
      a.request.get("copy", "/:id", (req, ctx) => resolve({ ...req, timeout: 5000 }, ctx)),
    ],
  });
  expectTypeOf(await router.get("users")).toEqualTypeOf<string>();
  assert.equal(await router.get("users"), "/t/acme/users");
  assert.equal(await router.get("user", { tenant: "x", id: 7 }), "/t/acme/users/7");
  assert.equal(await router.get("copy", { id: 7 }), "/7");

  const intercepted = a.router({
    name: "r",
    routes: [a.request.get("x", "/t/:tenant?flag", resolve<string>)],
    interceptors: { fn: (url: Config, ctx) => url.replace(":tenant", ctx.tenant) },
  });
  // @ts-expect-error: the types do not know of the interceptor
  assert.equal(await intercepted.get("x"), "/t/acme?flag");
});

test("with a built-in resolver, the types require a static template's params", () => {
  const { get } = request();
  const router = api().router({
    name: "r",
    routes: [
      get("response", "/:id"),
      get("resolve", "/:id", resolve<number>),
      get("output", "/:id", output(z.number(), resolve)),
      get("onStatus", "/:id", onStatus(resolve<number>, { 404: () => null })),
    ],
  });
  expectTypeOf<InferArgs<typeof router, "get", "response">["length"]>().toEqualTypeOf<1>();
  expectTypeOf<InferArgs<typeof router, "get", "resolve">["length"]>().toEqualTypeOf<1>();
  expectTypeOf<InferArgs<typeof router, "get", "output">["length"]>().toEqualTypeOf<1>();
  expectTypeOf<InferArgs<typeof router, "get", "onStatus">["length"]>().toEqualTypeOf<1>();
  assert.deepEqual(router.methods, ["get"]);
});

test("a static template is never sent with unfilled parameters", async (t) => {
  const { a, server } = await createEchoApi(t);
  const router = a.router({
    name: "r",
    routes: [
      a.request.get("same", "/:id", (url, ctx) => resolve(url, ctx)),
      a.request.get("moved", "/:id", (url, ctx) => resolve(`/v2${url}`, ctx)),
      a.request.get("config", "/:id", (url, ctx) => resolve({ url }, ctx)),
      a.request.get("half", "/:a/:id", (url, ctx) => resolve({ url, params: { a: 1 } }, ctx)),
      a.request.get("steps", "/:id", (req, ctx) => {
        const url = parseURL(req, ctx);
        return fetch(url, parseRequest(req, url, parseBody(req), ctx));
      }),
    ],
  });
  for (const name of router.routeNames) {
    await assert.rejects(router.get(name), /Cannot put "id" in .*it is missing/);
  }
  assert.equal(server.received.length, 0);
});

test("a segment between two colons is literal text, unless it is given a value", async (t) => {
  const { a } = await createEchoApi(t);
  const router = a.router({
    name: "r",
    routes: [
      a.request.get("one", "/emoji/:smile:", resolve),
      a.request.get("mixed", "/:t-rex:/:id", resolve),
    ],
  });
  expectTypeOf<InferArgs<typeof router, "get", "one">>().toEqualTypeOf<[]>();
  assert.equal(await router.get("one"), "/emoji/:smile:");
  assert.equal(await router.get("mixed", { id: 7 }), "/:t-rex:/7");
  assert.equal(rq({ url: "/emoji/:smile:" }).url, "/emoji/:smile:");
  assert.equal(rq({ url: "/hosts/:name:", params: { name: "a" } }).url, "/hosts/a:");
});
