import assert from "node:assert/strict";
import { test } from "node:test";
import { inspect } from "node:util";
import superjson from "superjson";
import { api } from "@hulla/api";
import {
  request,
  type RequestConfig,
  resolve,
  resolveAs,
  response,
  retry,
  rq,
} from "@hulla/api-request";
import { failureOf, send } from "#support/send.ts";
import { serve } from "#support/server.ts";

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

test("undefined removes a header, repeated pairs are joined, and a record's last key wins", async (t) => {
  const server = await serve(t);
  const ctx = { baseURL: server.url, requestInit: { headers: { "x-a": "default" } } };
  await send(ctx, "get", { url: "/", headers: { "X-A": undefined } });
  await send(ctx, "get", { url: "/", headers: [["x-a", "1"], ["X-A", "2"]] });
  await send(ctx, "get", { url: "/", headers: { "X-A": "1", "x-a": "2" } });
  assert.deepEqual(server.received.map((each) => each.headers["x-a"]), [undefined, "1, 2", "2"]);
});

test("default headers can be a sync or async function of the context", async (t) => {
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

test("a context's own headers, fetch, timeout and data are ignored", async (t) => {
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
  const routeOnlyKeys = {
    url: "/no",
    params: { no: 1 },
    data: 1,
    body: "no",
    method: "PUT",
  } as object;
  const ctx = { baseURL: "shop.example", requestInit: { ...routeOnlyKeys, ...requestInit } };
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

test("a header value with a line break is rejected, and the error omits the value", async (t) => {
  const server = await serve(t);
  const headers = { "x-token": "secret\r\nx-admin: 1" };
  const error = await failureOf(send({}, "get", { url: server.url, headers }));
  assert.match(error.message, /route "it".*"x-token" has a line break/);
  assert.doesNotMatch(inspect(error), /secret/);
  assert.equal(server.received.length, 0);
});

test("an unknown default option and a GET's body are passed to fetch unchecked", async () => {
  const fetch = (_: string, init: RequestInit) =>
    Response.json([Reflect.get(init, "next"), init.body]);
  const requestInit = { fetch, next: { revalidate: 5 } };
  assert.deepEqual(await send({ requestInit }, "get", { url: "/", body: "b" }), [
    { revalidate: 5 },
    "b",
  ]);
});

test("a header's value is trimmed, as fetch trims it", async (t) => {
  const server = await serve(t);
  const requestInit = { headers: { authorization: "Bearer x\n" } };
  await send({ requestInit }, "get", {
    url: server.url,
    headers: [["cookie", "a=1"], ["cookie", "b=2\r\n"]],
  });
  assert.deepEqual([server.last().headers.authorization, server.last().headers.cookie], [
    "Bearer x",
    "a=1; b=2",
  ]);
});

test("resolve sends a JSON accept header, unless accept or a serializer is set", async (t) => {
  const server = await serve(t);
  const [url, ctx] = [server.url, { method: "get" }];
  await resolve(url, ctx);
  await resolve(new Request(url), ctx);
  await resolve({ url, headers: { Accept: "a/b" } }, ctx);
  await resolve(url, { ...ctx, requestInit: { headers: { accept: "c/d" } } });
  await resolve({ url, headers: { accept: undefined } }, ctx);
  await resolve({ url, serializer: superjson }, ctx);
  await resolveAs("text")(url, ctx);
  await (await response(url, ctx)).text();
  const json = "application/json, */*;q=0.5";
  assert.deepEqual(
    server.received.map(({ headers }) => headers.accept),
    [json, json, "a/b", "c/d", "*/*", "*/*", "*/*", "*/*"],
  );
});

test("another client's option is rejected if fetch would drop it, but reaches a custom fetch", async (t) => {
  const server = await serve(t);
  for (const [key, ours] of [["json", "data"], ["query", "params"], ["searchParams", "params"]]) {
    const config = { url: server.url, [key!]: { a: 1 } };
    const expectedError = new RegExp(
      `^TypeError: Cannot PUT .*route "it".*"${key}"; use "${ours}"`,
    );
    const onRetry = () => assert.fail("Retried");
    for (
      const fetch of [
        undefined,
        globalThis.fetch,
        retry({ onRetry }),
        retry({ onRetry }, globalThis.fetch),
      ]
    ) {
      await assert.rejects(send({}, "put", { ...config, fetch }), expectedError);
    }
    await assert.rejects(send({ requestInit: { [key!]: 1 } }, "put", server.url), expectedError);
    const fetch = (_: string, init: RequestInit) => Response.json(Reflect.get(init, key!));
    assert.deepEqual(await send({}, "put", { ...config, fetch: retry({}, fetch) }), { a: 1 });
  }
  assert.equal(server.received.length, 0);
  await send({}, "put", { url: server.url, json: undefined } as RequestConfig);
});

test("headers may be typed by an interface, and their values are still checked", async (t) => {
  interface Auth {
    authorization: string;
    "x-team"?: string;
  }
  interface Pending {
    authorization: Promise<string>;
  }
  const server = await serve(t);
  const headers: Auth = { authorization: "ada" };
  const pending: Pending = { authorization: Promise.resolve("ada") };
  const a = api({
    context: { baseURL: server.url, requestInit: { headers } },
    methods: (ctx) => ({ request: request(ctx) }),
  });
  const annotated: RequestConfig<"get"> = { url: "/", headers };
  const router = a.router({
    name: "r",
    routes: [
      a.request.get("static", { url: "/", headers }, resolve),
      a.request.get("rq", () => rq({ url: "/", headers }), resolve),
      a.request.get("annotated", annotated, resolve),
    ],
  });
  for (const name of router.routeNames) await router.get(name);
  assert.deepEqual(server.received.map((each) => each.headers.authorization), [
    "ada",
    "ada",
    "ada",
  ]);
  request({ requestInit: { headers: () => Promise.resolve(headers) } });
  // @ts-expect-error: a header value cannot be a promise
  a.request.get("x", () => rq({ url: "/", headers: pending }), resolve);
  // @ts-expect-error: a header value cannot be a number
  a.request.get("x", { url: "/", headers: { "x-a": 1 } });
  // @ts-expect-error: an annotated config is checked too
  ({ url: "/", headers: { "x-a": 1 } }) satisfies RequestConfig;
  // @ts-expect-error: the defaults are checked too
  request({ requestInit: { headers: () => pending } });
  // @ts-expect-error: only default headers can be a function
  a.request.get("x", { url: "/", headers: () => headers });
});
