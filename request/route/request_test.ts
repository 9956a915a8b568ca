import assert from "node:assert/strict";
import { test } from "node:test";
import { runInNewContext } from "node:vm";
import { expectTypeOf } from "expect-type";
import { z } from "zod";
import { api, type InferArgs, input, method, output, ValidationError } from "@hulla/api";
import {
  maxSize,
  parseURL,
  request,
  type RequestSource,
  resolve,
  response,
  retry,
  rq,
  type TypedRequestConfig,
} from "@hulla/api-request";
import { json, serve } from "#support/server.ts";

const createApiAt = (baseURL: string) =>
  api({ context: { baseURL }, methods: (ctx) => ({ request: request(ctx) }) });

test("a source is a string, a URL, a Request, a config, or a function that returns one", async (t) => {
  const server = await serve(t);
  const a = createApiAt(server.url);
  const router = a.router({
    name: "r",
    routes: [
      a.request.get("string", "/string"),
      a.request.get("url", new URL("/url", server.url)),
      a.request.get("request", new Request(`${server.url}/request`)),
      a.request.get("config", { url: "/config" }),
      a.request.put("string", (id: string) => `/string/${id}`),
      a.request.put("url", (id: string) => new URL(`/url/${id}`, server.url)),
      a.request.put("request", (id: string) => new Request(`${server.url}/request/${id}`)),
      a.request.put("config", (id: string) => Promise.resolve({ url: `/config/${id}` })),
    ],
  });
  for (const name of router.routeNames) {
    const res = router.get(name);
    expectTypeOf(res).toEqualTypeOf<Promise<Response>>();
    assert.deepEqual(await (await res).json(), {});
    assert.deepEqual([server.last().method, server.last().url], ["GET", `/${name}`]);
    await (await router.put(name, "7")).text();
    assert.deepEqual([server.last().method, server.last().url], ["PUT", `/${name}/7`]);
  }
});

test("the seven built-in methods and a custom one are sent in upper case", async (t) => {
  const server = await serve(t);
  const a = createApiAt(server.url);
  const { get, post, put, patch, head, options } = a.request;
  const router = a.router({
    name: "r",
    routes: [
      get("x", "/", resolve),
      post("x", "/", resolve),
      put("x", "/", resolve),
      patch("x", { url: "/", method: "patch" }, resolve),
      a.request.delete("x", () => ({ url: "/", method: "DELETE" }), resolve),
      head("x", "/", resolve),
      options("x", "/", resolve),
      method("purge", post("x", "/", resolve)),
    ],
  });
  for (const name of router.methods) await (router[name] as (name: "x") => unknown)("x");
  assert.equal(
    server.received.map((each) => each.method).join(" "),
    "GET POST PUT PATCH DELETE HEAD OPTIONS PURGE",
  );
});

test("a method that differs from the route's, or a body on GET or HEAD, is a type error", async (t) => {
  const server = await serve(t);
  const a = createApiAt(server.url);
  // @ts-expect-error: a GET route
  const wrong = a.request.get("x", { url: "/", method: "POST" }, resolve);
  // @ts-expect-error: a GET route
  a.request.get("x", () => ({ url: "/", method: "post" }));
  // @ts-expect-error: a GET route
  a.request.get("x", () => rq({ url: "/", method: "post" }));
  // @ts-expect-error: no body on GET
  a.request.get("x", { url: "/", body: "text" });
  // @ts-expect-error: no body on HEAD
  a.request.head("x", () => rq({ url: "/", body: new FormData() }));
  // @ts-expect-error: no url
  a.request.get("x", { data: 1 });
  a.request.post("x", () => rq({ url: "/", method: "POST", body: "text" }));
  const typed: TypedRequestConfig<"get", "/a/:id"> = { url: "/a/:id", params: { id: 1 } };
  a.request.get("x", typed);
  // @ts-expect-error: the path needs an id
  ({ url: "/a/:id" }) satisfies TypedRequestConfig<"get", "/a/:id">;

  await response(wrong.fn(), { baseURL: server.url, method: "get" }).then((res) => res.text());
  assert.equal(server.last().method, "GET");
});

test("request() type-checks the context properties that it reads", () => {
  assert.equal(Object.keys(request({ user: "unrelated" })).length, 7);
  request({ token: "t", requestInit: { headers: (ctx: { token: string }) => ({ a: ctx.token }) } });
  // @ts-expect-error: not a URL
  request({ baseURL: 1 });
  // @ts-expect-error: not a signal
  request({ signal: "stop" });
  // @ts-expect-error: not a number
  request({ requestInit: { timeout: "1s" } });
  // @ts-expect-error: method cannot have a default
  request({ requestInit: { method: "POST", timeout: 1 } });
  // @ts-expect-error: the context has no token
  request({ requestInit: { headers: (ctx: { token: string }) => ({ a: ctx.token }) } });
});

test("a route's result is typed by its resolver, and is always a promise", async (t) => {
  const server = await serve(t, (res, { body }) => json(res, { id: 1, ...JSON.parse(body) }));
  const a = createApiAt(server.url);
  const Draft = z.object({ title: z.string().min(1) });
  const Order = Draft.extend({ id: z.number() });
  const router = a.router({
    name: "r",
    routes: [
      a.request.post("trusted", { url: "/", data: {} }, resolve<{ id: number }>),
      a.request.post("bare", { url: "/", data: {} }, resolve),
      a.request.post("valid", input(Draft, (data) => ({ url: "/", data })), output(Order, resolve)),
      a.request.post("own", (n = 2) => Promise.resolve({ url: "/own", data: n }), (req, ctx) => {
        expectTypeOf(req).toEqualTypeOf<{ url: string; data: number }>();
        return `${ctx.type} ${req.url} ${req.data}`;
      }),
    ],
  });
  expectTypeOf(await router.post("trusted")).toEqualTypeOf<{ id: number }>();
  expectTypeOf(await router.post("bare")).toEqualTypeOf<unknown>();
  const order = router.post("valid", { title: "Tea" });
  expectTypeOf(order).toEqualTypeOf<Promise<{ title: string; id: number }>>();
  assert.deepEqual(await order, { id: 1, title: "Tea" });
  const own = router.post("own");
  expectTypeOf(own).toEqualTypeOf<Promise<string>>();
  assert.equal(await own.then(String), "request /own 2");
  await assert.rejects(router.post("valid", { title: "" }), ValidationError);
  assert.equal(server.received.length, 3);
});

test("a request route rejects rather than throws, wherever the error comes from", async () => {
  const a = createApiAt("");
  const boom = (): never => assert.fail("boom");
  const fine = a.request.get("x", "/");
  const calls = [
    a.router({ name: "r", routes: [a.request.get("x", boom)] }).get("x"),
    a.router({ name: "r", routes: [a.request.get("x", () => Promise.reject(new Error("boom")))] })
      .get("x"),
    a.router({ name: "r", routes: [a.request.get("x", "/", boom)] }).get("x"),
    a.router({ name: "r", routes: [fine], interceptors: { args: boom } }).get("x"),
    a.router({ name: "r", routes: [fine], interceptors: { fn: boom } }).get("x"),
    a.router({ name: "r", routes: [fine], middleware: [boom] }).get("x"),
  ];
  await Promise.all(calls.map((call) => assert.rejects(call, /boom/)));
});

test("a route returns its resolver's own promise, with any extra methods", async () => {
  const promise = Object.assign(Promise.resolve(1), { cancel() {} });
  const router = api().router({ name: "r", routes: [request().get("x", "/", () => promise)] });
  assert.equal(router.get("x"), promise);
  assert.equal(await promise, 1);
});

test("an interceptor's mutations of a static config do not accumulate", async (t) => {
  const server = await serve(t);
  const a = createApiAt(server.url);
  const router = a.router({
    name: "r",
    routes: [
      a.request.get("static", { url: "/a", headers: new Headers(), params: { n: 0 } }, resolve),
      a.request.get("async", () => Promise.resolve({ url: "/b" }), resolve),
    ],
    interceptors: {
      fn: (req) => {
        req.url = `/v2${req.url}`;
        if (req.params) req.params.n++;
        if (req.headers instanceof Headers) req.headers.append("x-seen", "1");
        return Promise.resolve(req);
      },
    },
  });
  await router.get("static");
  await router.get("static");
  assert.deepEqual([server.last().url, server.last().headers["x-seen"]], ["/v2/a?n=1", "1"]);
  await router.get("async");
  assert.equal(server.last().url, "/v2/b");
});

test("a static Request keeps its headers, body and options, and can be sent twice", async (t) => {
  const server = await serve(t, (res) => res.writeHead(302, { location: "/moved" }).end());
  const a = createApiAt(server.url);
  const init = { method: "POST", headers: { "x-a": "1" }, body: "hi", redirect: "manual" } as const;
  const router = a.router({
    name: "r",
    routes: [a.request.post("x", new Request(server.url, init))],
  });
  for (const count of [1, 2]) {
    const res = await router.post("x");
    await res.text();
    const { headers, body } = server.last();
    assert.deepEqual([res.status, server.received.length], [302, count]);
    assert.deepEqual([body, headers["x-a"], headers["content-length"]], ["hi", "1", "2"]);
  }
});

test("data is serialized at call time, before the caller can mutate it", async (t) => {
  const server = await serve(t);
  const a = createApiAt(server.url);
  const router = a.router({
    name: "r",
    routes: [a.request.post("x", (data: { title: string }) => ({ url: "/", data }), resolve)],
  });
  const draft = { title: "Tea" };
  const saved = router.post("x", draft);
  draft.title = "";
  await saved;
  assert.equal(server.last().body, '{"title":"Tea"}');
});

test("a source or headers function can return a promise from another realm", async (t) => {
  const server = await serve(t);
  const foreign: <T>(value: T) => Promise<T> = runInNewContext("(value) => Promise.resolve(value)");
  const a = api({
    context: { baseURL: server.url, requestInit: { headers: () => foreign({ "x-a": "1" }) } },
    methods: (ctx) => ({ request: request(ctx) }),
  });
  const routes = [a.request.get("x", () => foreign("/a"), resolve)];
  await a.router({ name: "r", routes }).get("x");
  await a.router({ name: "r", routes, interceptors: { fn: (url) => `${url}/b` } }).get("x");
  assert.deepEqual(server.received.map(({ url, headers }) => url + headers["x-a"]), [
    "/a1",
    "/a/b1",
  ]);
});

test("a source with a default parameter accepts any compatible resolver", async (t) => {
  const server = await serve(t, (res, { url }) => json(res, url));
  const a = createApiAt(server.url);
  const getURL = (req: { url: string }) => req.url;
  const router = a.router({
    name: "r",
    routes: [
      a.request.get("list", (page = 1) => rq({ url: "?page", params: { page } }), resolve<string>),
      a.request.post("dry", (page = 1) => ({ url: `/${page}`, method: "POST" }), getURL),
      a.request.get("kind", () => ({ url: "/", data: { n: 1 } }), (req) => req),
    ],
  });
  expectTypeOf(await router.get("kind")).toEqualTypeOf<{ url: string; data: { n: number } }>();
  assert.deepEqual([await router.get("list"), await router.post("dry", 2)], ["/?page=1", "/2"]);
  // @ts-expect-error: the resolver requires a config
  a.request.get("text", (page = 1) => `/${page}`, getURL);
});

test("an inline fetch wrapper does not break the context's inference or its checks", async (t) => {
  const server = await serve(t, (res) => json(res, 1));
  const a = api({
    context: { baseURL: "", user: "", requestInit: { fetch: retry({ limit: 3 }, maxSize(9)) } },
    methods: (ctx) => ({ request: request(ctx) }),
  });
  const route = a.request.get("x", "/", async (req, ctx) => ctx.user + await resolve(req, ctx));
  const router = a.router({ name: "r", routes: [route] });
  assert.equal(await router.with({ baseURL: server.url, user: "ada" }).get("x"), "ada1");
  api({
    context: { baseURL: 1, requestInit: { fetch: retry() } },
    // @ts-expect-error: not a URL
    methods: (ctx) => ({ request: request(ctx) }),
  });
});

test("a procedure that resolves a config sends the config's method, or GET", async (t) => {
  const server = await serve(t);
  const a = createApiAt(server.url);
  const router = a.router({
    name: "r",
    routes: [
      a.procedure("save", () => ({ url: "/", method: "POST", data: 1 }), resolve),
      a.procedure("load", () => "/", resolve),
    ],
  });
  await router.call("save");
  await router.call("load");
  assert.deepEqual(server.received.map(({ method, body }) => method + body), ["POST1", "GET"]);
});

test("a request route registered under call keeps its original HTTP method", async (t) => {
  const server = await serve(t);
  const a = createApiAt(server.url);
  const source = { url: "/", data: { n: 1 } };
  const router = a.router({
    name: "r",
    routes: [
      method("call", a.request.post("save", source, output(z.object({}), resolve))),
      method("call", a.request.delete("drop", new Request(server.url), resolve)),
      method("call", a.request.get("load", source, resolve)),
    ],
  });
  for (const name of router.routeNames) await router.call(name);
  assert.deepEqual(
    server.received.map(({ method, url, body }) => method + url + body),
    ['POST/{"n":1}', "DELETE/", "GET/?n=1"],
  );
});

test("suppressing a body or method type error leaves the route's arguments typed", () => {
  const a = createApiAt("");
  const router = a.router({
    name: "r",
    routes: [
      // @ts-expect-error: no body on GET
      a.request.get("search", (text: string) => ({ url: "/", body: text }), resolve<number>),
      // @ts-expect-error: a PUT route
      a.request.put("search", (id: number) => ({ url: `/${id}`, method: "POST" })),
    ],
  });
  expectTypeOf<InferArgs<typeof router, "get", "search">>().toEqualTypeOf<[text: string]>();
  expectTypeOf<InferArgs<typeof router, "put", "search">>().toEqualTypeOf<[id: number]>();
  expectTypeOf(() => router.get("search", "tea")).returns.toEqualTypeOf<Promise<number>>();
});

test("a static string with path parameters takes them as its only argument", async (t) => {
  const server = await serve(t, (res, { url }) => json(res, url));
  const a = createApiAt(server.url);
  const router = a.router({
    name: "r",
    routes: [
      a.request.get("byId", "/orders/:id?expand", resolve<string>),
      a.request.get("flag", "/things:batchGet?flag&to=/:id", resolve<string>),
    ],
  });
  assert.equal(await router.get("byId", { id: "a/b" }), "/orders/a%2Fb");
  assert.equal(
    await router.get("byId", { id: 7, expand: ["x", "y"] }),
    "/orders/7?expand=x&expand=y",
  );
  assert.equal(await router.get("flag"), "/things:batchGet?flag&to=/:id");
  // @ts-expect-error: the id is required
  const missing = router.get("byId");
  await assert.rejects(missing, /"id" in "\/orders\/:id" \(route "byId"\): it is missing/);
  // @ts-expect-error: not a parameter of the URL
  await router.get("byId", { id: 7, other: 1 });
  // @ts-expect-error: it has no path parameters
  await router.get("flag", { flag: 1 });
});

test("request and parseURL need no context, and a resolver may read baseURL without one", async (t) => {
  const server = await serve(t);
  const a = api({ methods: () => ({ request: request() }) });
  const router = a.router({
    name: "r",
    routes: [
      a.request.get("sent", server.url, resolve),
      a.request.get("base", "/", (_, ctx) => ctx.baseURL),
    ],
  });
  expectTypeOf(await router.get("base")).toEqualTypeOf<string | URL | undefined>();
  assert.deepEqual([await router.get("sent"), await router.get("base")], [{}, undefined]);
  createApiAt("").request.get(
    "base",
    "/",
    (_, ctx) => expectTypeOf(ctx.baseURL).toEqualTypeOf<string>(),
  );
  assert.equal(
    parseURL({ url: "shop.example/:id", params: { id: 7 } }).href,
    "https://shop.example/7",
  );
  assert.throws(() => parseURL("not-a-url!x"), {
    message: 'Invalid URL "not-a-url!x": it cannot be parsed',
  });
});

test("an async zod input schema runs once, and its rejection rejects the call", async (t) => {
  const server = await serve(t);
  let runs = 0;
  const Name = z.string().refine(() => Promise.reject(new Error(`No database ${++runs}`)));
  const a = createApiAt(server.url);
  const router = a.router({
    name: "r",
    routes: [
      a.request.post("check", input(Name, (data) => ({ url: "/", data })), resolve),
      a.request.post(
        "save",
        input(z.strictObject({ tags: z.unknown() }), (data) => ({ url: "/", data })),
        resolve,
      ),
    ],
  });
  await assert.rejects(router.post("check", "ada"), /No database 1/);
  // A synchronous schema still serializes the arguments at call time.
  const tags = ["tea"];
  const saved = router.post("save", { tags });
  tags.pop();
  await saved;
  assert.deepEqual([runs, server.last().body], [1, '{"tags":["tea"]}']);
  await assert.rejects(router.post("save", { tags, stray: 1 } as never), ValidationError);
});

test("sources typed as any, and generic route factories, compile", () => {
  const a = createApiAt("");
  const loose = JSON.parse('"POST"');
  const routes = [
    a.request.post("value", () => ({ url: "/", headers: { authorization: loose }, method: loose })),
    a.request.post("whole", { url: "/", headers: loose }, resolve),
    a.request.post("any", loose, resolve),
  ];
  request({ requestInit: { headers: { authorization: loose } } });
  const crud = <N extends string>(name: N) =>
    a.router({ name, routes: [a.request.get("all", `/${name}`, resolve<N[]>)] });
  const createApi = <C extends { baseURL: string }>(context: C) =>
    api({ context, methods: (ctx) => ({ request: request(ctx) }) });
  const fromURL = <U extends string>(url: U) => a.request.get("x", url, resolve);
  const fromSource = <S extends RequestSource<"get">>(source: S) => a.request.get("x", source);
  const withHeaders = <H extends Record<string, string>>(headers: H) =>
    a.request.get("x", () => ({ url: "/", headers }), resolve);

  expectTypeOf(() => crud("orders").get("all")).returns.toEqualTypeOf<Promise<"orders"[]>>();
  const made = [
    ...routes,
    createApi({ baseURL: "" }).request.get("x", "/"),
    fromURL("/"),
    fromSource("/"),
    withHeaders({}),
  ];
  assert.deepEqual(made.map(({ method }) => method).join(), "post,post,post,get,get,get,get");
});
