import assert from "node:assert/strict";
import { test } from "node:test";
import dayjs from "dayjs";
import qs from "qs";
import { api } from "@hulla/api";
import { request, resolve, rq } from "@hulla/api-request";
import { send } from "#support/send.ts";
import { serve } from "#support/server.ts";

const filter = { price: { lt: 5 }, tags: ["a&b"] };
const written = "filter%5Bprice%5D%5Blt%5D=5&filter%5Btags%5D%5B0%5D=a%26b";

test("a default querySerializer serializes params, a GET's data, and a form", async (t) => {
  const server = await serve(t);
  const ctx = { baseURL: `${server.url}?key=k`, requestInit: { querySerializer: qs.stringify } };
  await send(ctx, "get", { url: "/7?fixed=1", data: { filter } });
  await send(ctx, "post", { url: "/:id?fixed=1", params: { id: 7, filter } });
  await send(ctx, "post", { url: "/:id?filter&unset&fixed=1", params: { id: 7, filter } });
  for (const { url } of server.received) assert.equal(url, `/7?key=k&fixed=1&${written}`);

  const headers = { "content-type": "application/x-www-form-urlencoded" };
  await send(ctx, "post", { url: "/", data: { filter }, headers });
  assert.equal(server.last().body, written);
  await send(ctx, "get", { url: "/", params: new URLSearchParams("a=1&a=2") });
  assert.equal(server.last().url, "/?key=k&a=1&a=2");

  const a = api({ context: ctx, methods: (ctx) => ({ request: request(ctx) }) });
  const router = a.router({ name: "r", routes: [a.request.get("x", "/:id?tags", resolve)] });
  await router.get("x", { id: 7, tags: ["a"] });
  assert.equal(server.last().url, "/7?key=k&tags%5B0%5D=a");
});

test("rq accepts nested values if its own config has a querySerializer", () => {
  const { url } = rq({
    url: "/:id?filter",
    params: { id: 7, filter },
    querySerializer: qs.stringify,
  });
  assert.equal(url, `/7?${written}`);
  // @ts-expect-error: a nested value needs a querySerializer
  assert.throws(() => rq({ url: "/?filter", params: { filter } }), /"filter".*set querySerializer/);
});

test("a config's querySerializer overrides the default, is not passed to fetch, and has # escaped", async () => {
  const fetch = (url: string, init: RequestInit) => Response.json([url, "querySerializer" in init]);
  const querySerializer = (values: object) =>
    qs.stringify(values, { encode: false, addQueryPrefix: true });
  const ctx = { requestInit: { fetch, querySerializer: qs.stringify } };
  const sent = await send(ctx, "get", {
    url: "/",
    data: { a: { b: "#1" }, c: 2 },
    querySerializer,
  });
  assert.deepEqual(sent, ["/?a[b]=%231&c=2", false]);
});

test("a querySerializer receives the result of toJSON, and never a value that it would drop", () => {
  const buildURL = (filter: object) =>
    rq({ url: "?filter", params: { filter }, querySerializer: qs.stringify }).url;
  assert.equal(buildURL({ on: [dayjs(0)] }), buildURL({ on: [new Date(0)] }));
  for (const lost of [new Set([1]), new File([], "a.txt")]) {
    assert.throws(() => buildURL({ lost }), /Cannot put "lost" in .*not a list or a plain object/);
  }
});
