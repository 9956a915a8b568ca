import assert from "node:assert/strict";
import { test } from "node:test";
import superjson from "superjson";
import { api } from "@hulla/api";
import { request, type RequestTarget, resolve } from "@hulla/api-request";
import { serve } from "#support/server.ts";

const a = api({ context: { baseURL: "" }, methods: (ctx) => ({ request: request(ctx) }) });

test("deep mutations of a static config's params and data do not accumulate", async (t) => {
  const server = await serve(t);
  const router = a.router({
    name: "r",
    routes: [
      a.request.post(
        "json",
        { url: "/", params: { tag: ["a"] }, data: { in: { tag: ["a"] } } },
        resolve,
      ),
      a.request.post("form", { url: "/", data: new URLSearchParams("tag=a") }, resolve),
    ],
    interceptors: {
      fn: (req) => {
        req.params?.tag.push("b");
        if (req.data instanceof URLSearchParams) req.data.append("tag", "b");
        else (req.data as { in: { tag: string[] } }).in.tag.push("b");
        return req;
      },
    },
  }).with({ baseURL: server.url });
  for (const name of ["json", "json", "form", "form"] as const) await router.post(name);
  const [json, form] = ['/?tag=a&tag=b {"in":{"tag":["a","b"]}}', "/ tag=a&tag=b"];
  assert.deepEqual(server.received.map(({ url, body }) => `${url} ${body}`), [
    json,
    json,
    form,
    form,
  ]);
});

test("mutations of a static URL or Request do not accumulate", async (t) => {
  const server = await serve(t);
  const router = a.router({
    name: "r",
    routes: [
      a.request.get("url", new URL(server.url), resolve),
      a.request.get("request", new Request(server.url), resolve),
    ],
    interceptors: {
      fn: (req) => {
        (req instanceof URL ? req.searchParams : req.headers).append("seen", "1");
        return req;
      },
    },
  });
  for (const name of ["url", "url", "request", "request"] as const) await router.get(name);
  assert.deepEqual(server.received.map(({ url, headers }) => headers.seen ?? url), [
    "/?seen=1",
    "/?seen=1",
    "1",
    "1",
  ]);
});

test("circular data in a static config is rejected, and nothing is sent", async (t) => {
  const server = await serve(t);
  const data: unknown[] = [];
  data.push(data);
  const router = a.router({ name: "r", routes: [a.request.post("x", { url: server.url, data })] });
  await assert.rejects(router.post("x"), /Cannot POST .*(circular|cyclic)/is);
  assert.equal(server.received.length, 0);
});

test("copying static data preserves shared and circular references", async (t) => {
  const server = await serve(t);
  const item = { name: "tea" };
  const data: Record<string, unknown> = { first: item, last: item };
  data.self = data;
  const source = { url: server.url, data, serializer: superjson };
  await a.router({ name: "r", routes: [a.request.post("x", source, resolve)] }).post("x");
  assert.equal(server.last().body, superjson.stringify(data));
});

test("a source function is the route's fn, with its custom properties", () => {
  const source = Object.assign((id: string) => `/${id}`, { ttl: 60 });
  assert.equal(request().get("x", source).fn, source);
});

test("custom properties on a Request, and symbol keys in the defaults, reach fetch", async () => {
  const mark = Symbol();
  const fetch = (_: string, init: RequestInit) =>
    Response.json([Reflect.get(init, "next"), Reflect.get(init, mark)]);
  const a = api({ context: { requestInit: { fetch, [mark]: 1 } } });
  const source = Object.assign(new Request("https://shop.example"), { next: { revalidate: 60 } });
  const { get } = request();
  const routes = [get("static", source, resolve), get("made", () => source, resolve)];
  const router = a.router({ name: "r", routes });
  for (const name of router.routeNames) {
    assert.deepEqual(await router.get(name), [{ revalidate: 60 }, 1]);
  }
});

/** A router whose `fn` interceptor runs `sign` on the target of a call that has a token. */
function createSigningRouter(
  source: () => RequestTarget<"post"> | Promise<RequestTarget<"post">>,
  // deno-lint-ignore no-explicit-any
  sign: (target: any) => void,
) {
  return api({ context: { hasToken: false as boolean } }).router({
    name: "r",
    routes: [request().post("x", source, resolve)],
    interceptors: {
      fn: (target, ctx) => {
        if (ctx.hasToken) sign(target);
        return target;
      },
    },
  });
}

test("an fn interceptor's mutations of shared objects do not leak into other calls", async (t) => {
  const server = await serve(t);
  const { url } = server;
  // deno-lint-ignore no-explicit-any
  const cases: [RequestTarget<"post">, (target: any) => void][] = [
    [{ url, headers: {} }, (req) => req.headers.authorization = "secret"],
    [{ url, headers: Object.create(null) }, (req) => req.headers.authorization = "secret"],
    [{ url, headers: new Headers() }, (req) => req.headers.set("authorization", "secret")],
    [{ url, headers: new Map() }, (req) => req.headers.set("authorization", "secret")],
    [{ url, headers: new class extends Headers {}() }, (req) => req.headers.set("key", "secret")],
    [{ url, headers: new class extends Array {}() }, (req) => req.headers.push(["key", "secret"])],
    [{ url, headers: [] }, (req) => req.headers.push(["authorization", "secret"])],
    [{ url }, (req) => req.headers = { authorization: "secret" }],
    [Object.create({ url, headers: {} }), (req) => req.headers.authorization = "secret"],
    [{ url, params: {} }, (req) => req.params.key = "secret"],
    [{ url, params: new URLSearchParams() }, (req) => req.params.set("key", "secret")],
    [{ url, data: { auth: {} } }, (req) => req.data.auth.key = "secret"],
    [{ url: new URL(url) }, (req) => req.url.searchParams.set("key", "secret")],
    [new URL(url), (req) => req.searchParams.set("key", "secret")],
    [new Request(url), (req) => req.headers.set("authorization", "secret")],
  ];
  for (const [index, [shared, sign]] of cases.entries()) {
    for (const source of [() => shared, () => Promise.resolve(shared)]) {
      const router = createSigningRouter(source, sign);
      await router.with({ hasToken: true }).post("x");
      assert.match(JSON.stringify(server.last()), /secret/, `case ${index}`);
      await router.post("x");
      assert.doesNotMatch(JSON.stringify(server.last()), /secret/, `case ${index}`);
    }
  }
});

test("an fn interceptor cannot mutate the params that a caller passes to a static template", async (t) => {
  const server = await serve(t);
  const router = a.router({
    name: "r",
    routes: [a.request.get("x", "/:id", resolve)],
    interceptors: { fn: (req) => (req.params!.key = "secret", req) },
  }).with({ baseURL: server.url });
  const values = { id: 7 };
  await router.get("x", values);
  assert.deepEqual([server.last().url, values], ["/7?key=secret", { id: 7 }]);
});

test("the copy for an fn interceptor sends the same data, and leaves a body unread and uncloned", async (t) => {
  const server = await serve(t);
  const { url } = server;
  class Money {
    #cents = 5;
    toJSON() {
      return this.#cents;
    }
  }
  const hidden = Object.defineProperty({ secret: 1 }, "toJSON", { value: () => "hidden" });
  const inheriting = Object.assign(Object.create(Object.freeze({ secret: 1 })), { own: 1 });
  const data = [
    inheriting,
    new Money(),
    hidden,
    new Date(NaN),
    JSON.parse('{"__proto__":{"a":1}}'),
  ];
  await createSigningRouter(() => ({ url, data }), () => {}).post("x");
  assert.equal(server.last().body, '[{"own":1},5,"hidden",null,{"__proto__":{"a":1}}]');

  const seen: unknown[] = [];
  const [form, blob] = [new FormData(), new Blob(["tea"])];
  const upload = new Request(url, { method: "POST", body: "tea" });
  for (const target of [{ url, data: form }, { url, body: blob }, upload]) {
    await createSigningRouter(
      () => target,
      (req) => seen.push(req.url && req.clone ? req : req.data ?? req.body),
    )
      .with({ hasToken: true }).post("x");
  }
  assert.deepEqual([form, blob, upload].map((body, index) => body === seen[index]), [
    true,
    true,
    true,
  ]);
});

test("without an fn interceptor, the resolver receives the source's result uncopied", async () => {
  const shared = { url: "/", headers: {} };
  const router = a.router({
    name: "r",
    routes: [a.request.get("x", () => shared, (req) => req)],
    interceptors: { args: (args) => args },
  });
  assert.equal(await router.get("x"), shared);
});

test("a Headers subclass is sent intact, and a Request or URL subclass reaches the resolver uncopied", async (t) => {
  const server = await serve(t);
  class Auth extends Headers {
    constructor(token: string) {
      super({ authorization: `Bearer ${token}` });
    }
  }
  await createSigningRouter(() => ({ url: server.url, headers: new Auth("t") }), () => {}).post(
    "x",
  );
  assert.equal(server.last().headers.authorization, "Bearer t");

  for (
    const target of [new class extends Request {}(server.url), new class extends URL {}(server.url)]
  ) {
    const routes = [a.request.get("x", () => target, (req) => req)];
    const router = a.router({ name: "r", routes, interceptors: { fn: (req) => req } });
    assert.equal(await router.get("x"), target);
  }
});

test("an interceptor can call a method of a Headers subclass", async (t) => {
  const server = await serve(t);
  class Auth extends Headers {
    scheme = "Bearer";
    sign(token: string) {
      this.set("authorization", `${this.scheme} ${token}`);
    }
  }
  const routes = [a.request.get("x", () => ({ url: server.url, headers: new Auth() }), resolve)];
  const router = a.router({
    name: "r",
    routes,
    interceptors: { fn: (req) => ((req.headers as Auth).sign("t"), req) },
  });
  await router.get("x");
  assert.equal(server.last().headers.authorization, "Bearer t");
});

test("an interceptor sees a config's non-enumerable properties, and custom ones on Headers and URL", async () => {
  const config = Object.defineProperty(
    {
      url: Object.assign(new URL("http://127.0.0.1/x"), { tag: "url" }),
      headers: Object.assign(new Headers(), { tag: "headers" }),
    },
    "tag",
    { value: "config" },
  );
  const routes = [a.request.get("x", () => config, (req) => req)];
  const seen = await a.router({ name: "r", routes, interceptors: { fn: (req) => req } }).get("x");
  assert.notEqual(seen.headers, config.headers);
  assert.deepEqual(
    [Reflect.get(seen, "tag"), seen.url.tag, seen.headers.tag],
    ["config", "url", "headers"],
  );
});

test("the copy for an fn interceptor does not list the keys of a raw body, which are one per byte", async () => {
  const data = new Proxy(new Uint8Array(8), { ownKeys: () => assert.fail("Listed the keys") });
  const routes = [a.request.post("x", () => ({ url: "/x", data }), (req) => req)];
  const seen = await a.router({ name: "r", routes, interceptors: { fn: (req) => req } }).post("x");
  assert.ok(seen.data === data);
});
