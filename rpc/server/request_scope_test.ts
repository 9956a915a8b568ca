// A request's context, response headers and signal, in every request format.
import assert from "node:assert/strict";
import { test } from "node:test";
import { z } from "zod";
import { api } from "@hulla/api";
import { CallError, endpoint, serve, served } from "@hulla/api-rpc";
import { dial, host, postHead } from "#support/host.ts";
import { until } from "#support/server.ts";
import { post } from "#support/users.ts";

const a = api({
  context: { user: "nobody", out: new Headers() },
  methods: (ctx) => ({ endpoint: endpoint(ctx) }),
});
const withCookie = a.endpoint.use(({ out, route }) => out.append("set-cookie", `${route}=1`));
const broken = a.endpoint.use(() => Promise.reject(new Error("hush")));

async function* once<T>(item: T) {
  yield item;
}

const desk = a.router({
  name: "desk",
  routes: [
    withCookie("plain", [], ({ user }) => user),
    withCookie.get("read", [], ({ user }) => user),
    withCookie("file", [], ({ user }) => new Blob([user]), { files: true }),
    withCookie.stream("feed", [], ({ user }) => once(user)),
    broken("secret", [], () => "secret"),
    broken.stream("secrets", [], () => once("secret")),
  ],
  adapters: { served },
});

async function send(path: string, init?: RequestInit) {
  const logged: string[] = [];
  const handler = serve({
    prefix: "",
    routers: [desk],
    maxBatch: 2,
    context(_, out) {
      out.append("set-cookie", "context=1");
      return { out };
    },
    onError: (error) => logged.push(`${error}`),
  });
  const response = await handler(new Request(`http://localhost/${path}`, init));
  const { status, headers } = response;
  return { status, cookies: headers.getSetCookie(), text: await response.text(), logged };
}

const postBatch = (body: string, ...routes: string[]) =>
  post(JSON.stringify({ calls: routes.map((route) => ({ path: `desk/${route}`, body })) }));

test("cookies are sent with a get, a file and a stream, and a batch sends those of all its calls", async () => {
  assert.deepEqual((await send("desk/read")).cookies, ["context=1", "read=1"]);
  for (const route of ["file", "feed"]) {
    assert.deepEqual((await send(`desk/${route}`, post("{}"))).cookies, [
      "context=1",
      `${route}=1`,
    ]);
  }
  const { cookies } = await send("$batch", postBatch("{}", "plain", "read"));
  assert.deepEqual(cookies.sort(), ["context=1", "plain=1", "read=1"]);
});

test("an extra argument cannot replace the context, in any request format", async () => {
  const args = '{"0":{"user":"admin"}}';
  const responses = [
    await send("desk/plain", post(args)),
    await send(`desk/read?args=${args}`),
    await send("desk/file", post(args)),
    await send("desk/feed", post(args)),
    await send("$batch", postBatch(args, "plain")),
  ];
  for (const { text } of responses) assert.match(text, /nobody/);
});

test("an unexpected error in a guard rejects the request with a 500 that leaks nothing", async () => {
  for (const route of ["secret", "secrets"]) {
    const { status, text, logged } = await send(`desk/${route}`, post("{}"));
    assert.deepEqual([status, text, logged], [
      500,
      '{"v":1,"error":{"message":"Internal server error"}}',
      ["Error: hush"],
    ]);
  }
});

test("concurrent requests each get their own context and cookies, in error responses too", async (t) => {
  const whoami = a.endpoint("whoami", z.number(), async (delay, ctx) => {
    await new Promise((resolve) => setTimeout(resolve, delay));
    ctx.out.append("set-cookie", `endpoint=${ctx.user}`);
    if (delay === 0) throw new CallError(409, ctx.user);
    return ctx.user;
  });
  const url = await host(
    t,
    serve({
      prefix: "/rpc/",
      routers: [a.router({ name: "r", routes: [whoami], adapters: { served } })],
      context(request, out) {
        const user = request.headers.get("x-user")!;
        out.append("set-cookie", `context=${user}`);
        return Promise.resolve({ user, out });
      },
    }),
  );
  await Promise.all(Array.from({ length: 60 }, async (_, index) => {
    const user = `user${index}`;
    const response = await fetch(
      `${url}/rpc/r/whoami`,
      post(`{"0":${index * 7 % 10}}`, { "x-user": user }),
    );
    const { value, error } = await response.json();
    assert.deepEqual([value ?? error.message, response.headers.getSetCookie()], [user, [
      `context=${user}`,
      `endpoint=${user}`,
    ]]);
  }));
});

test("a client disconnect aborts ctx.signal, and is not reported to onError", async (t) => {
  let signal: AbortSignal | undefined;
  const wait = a.endpoint("wait", [], (ctx) => {
    signal = ctx.signal!;
    return new Promise((_, reject) =>
      signal!.addEventListener("abort", () => reject(signal!.reason))
    );
  });
  const routers = [a.router({ name: "r", routes: [wait], adapters: { served } })];
  const errors: unknown[] = [];
  const wire = dial(
    await host(t, serve({ prefix: "/rpc", routers, onError: (error) => errors.push(error) })),
  );
  wire.write(`${postHead("/rpc/r/wait", "content-length: 2")}{}`);
  await until(() => signal);
  assert.equal(signal!.aborted, false);
  wire.hangUp();
  await until(() => signal!.aborted);
  await new Promise((resolve) => setTimeout(resolve, 10));
  assert.deepEqual(errors, []);
});

test("request.signal is read only when the endpoint reads ctx.signal, which also follows the router's signal", async () => {
  const shutdown = new AbortController();
  const routes = [
    a.endpoint.use(() => ({}))("quiet", [], () => 1),
    a.endpoint("curious", [], (ctx) => ctx.signal!.aborted),
  ];
  const router = a.router({ name: "r", routes, adapters: { served } }).with({
    signal: shutdown.signal,
  });
  const handler = serve({ prefix: "", routers: [router] });
  let reads = 0;
  const call = async (route: string) => {
    const request = new Request(`http://localhost/r/${route}`, post("{}"));
    const { signal } = request;
    Object.defineProperty(request, "signal", { get: () => (reads++, signal) });
    return (await (await handler(request)).json()).value;
  };
  assert.deepEqual([await call("quiet"), reads, await call("curious"), reads], [1, 0, false, 1]);
  shutdown.abort();
  assert.equal(await call("curious"), true);
});
