import assert from "node:assert/strict";
import { test } from "node:test";
import superjson from "superjson";
import { api } from "@hulla/api";
import { request, resolve } from "@hulla/api-request";
import { serve } from "#support/server.ts";

const a = api({ context: { baseURL: "" }, methods: (ctx) => ({ request: request(ctx) }) });

test("changes deep in a static config's params and data do not accumulate", async (t) => {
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

test("changes to a static URL or Request do not accumulate", async (t) => {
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

test("circular static data is refused as any other is", async (t) => {
  const server = await serve(t);
  const data: unknown[] = [];
  data.push(data);
  const router = a.router({ name: "r", routes: [a.request.post("x", { url: server.url, data })] });
  await assert.rejects(router.post("x"), /Cannot POST .*(circular|cyclic)/is);
  assert.equal(server.received.length, 0);
});

test("static data keeps its shared and circular references, for a serializer that sends them", async (t) => {
  const server = await serve(t);
  const item = { name: "tea" };
  const data: Record<string, unknown> = { first: item, last: item };
  data.self = data;
  const source = { url: server.url, data, serializer: superjson };
  await a.router({ name: "r", routes: [a.request.post("x", source, resolve)] }).post("x");
  assert.equal(server.last().body, superjson.stringify(data));
});

test("a source function is the route's fn, with all that the app has put on it", () => {
  const source = Object.assign((id: string) => `/${id}`, { ttl: 60 });
  assert.equal(request().get("x", source).fn, source);
});

test("the app's keys on a Request, and its symbols in the defaults, reach fetch", async () => {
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
