import { act, renderSWR, waitFor } from "#support/react.ts";
import assert from "node:assert/strict";
import { test } from "node:test";
import { expectTypeOf } from "expect-type";
import useSWR, { preload, unstable_serialize, useSWRConfig } from "swr";
import { api, method } from "@hulla/api";
import { request, resolve } from "@hulla/api-request";
import { skip, swr } from "@hulla/api-swr";
import { json, serve } from "#support/server.ts";

const a = api({
  context: { baseURL: "", user: "nobody" },
  methods: (ctx) => ({ request: request(ctx) }),
});
const shop = a.router({
  name: "shop",
  routes: [
    a.procedure("echo", (...args: number[]) => args),
    a.procedure("add", (x: number, y: number) => x + y),
    a.request.get("order", (id: string) => `/orders/${id}`, resolve<{ path: string }>),
    method("ask", a.procedure("who", () => null, (_, ctx): string => ctx.user)),
  ],
  middleware: [(ctx, next) => next({ user: ctx.user.toUpperCase() })],
  adapters: { swr },
});

test("useSWR works with every method, uses with() and middleware, and reports errors", async (t) => {
  const server = await serve(
    t,
    (res, { url }) => json(res, { path: url }, url.endsWith("7") ? 200 : 404),
  );
  const local = shop.with({ baseURL: server.url, user: "ada" });
  const { result } = renderSWR(t, () => ({
    echo: useSWR(...local.swr.call("echo", 1)).data,
    order: useSWR(...local.swr.get("order", "7")).data,
    who: useSWR(...local.swr.ask("who"), { revalidateOnFocus: false }).data,
    status: useSWR(...local.swr.get("order", "8")).error?.status,
  }));
  expectTypeOf(result.current.echo).toEqualTypeOf<number[] | undefined>();
  expectTypeOf(result.current.order).toEqualTypeOf<{ path: string } | undefined>();
  expectTypeOf(result.current.who).toEqualTypeOf<string | undefined>();
  const expected = { echo: [1], order: { path: "/orders/7" }, who: "ADA", status: 404 };
  await waitFor(() => assert.deepEqual(result.current, expected));
});

test("swr returns a typed key, and wrong arguments are type errors", () => {
  const [key, fetcher] = shop.swr.call("add", 1, 2);
  expectTypeOf(key[0]).toEqualTypeOf<"call/shop/add">();
  assert.deepEqual([key, fetcher()], [["call/shop/add", 1, 2], 3]);
  // @ts-expect-error: an argument is missing
  shop.swr.call("add", 1);
  // @ts-expect-error: no symbol other than skip is accepted
  assert.throws(() => shop.swr.call("add", Symbol("other")), /cannot tell one Symbol/);
});

test("skip makes the key null until the argument is available", async (t) => {
  assert.equal(shop.swr.call("add", skip)[0], null);
  const props: { y?: number } = {};
  const { result, rerender } = renderSWR(t, () => {
    const { data, isLoading } = useSWR(...shop.swr.call("add", 1, props.y ?? skip));
    return { data, isLoading };
  });
  expectTypeOf(result.current.data).toEqualTypeOf<number | undefined>();
  assert.deepEqual(result.current, { data: undefined, isLoading: false });
  props.y = 2;
  rerender();
  await waitFor(() => assert.equal(result.current.data, 3));
});

test("useSWR does not refetch a preloaded call", async (t) => {
  const server = await serve(t, (res, { url }) => json(res, { path: url }));
  const local = shop.with({ baseURL: server.url });
  const preloaded = await preload(...local.swr.get("order", "1"));
  expectTypeOf(preloaded).toEqualTypeOf<{ path: string }>();
  const { result } = renderSWR(t, () => useSWR(...local.swr.get("order", "1")).data);
  await waitFor(() => assert.deepEqual(result.current, preloaded));
  assert.equal(server.received.length, 1);
});

test("an inline Map argument does not refetch on rerender, and reaches the route as a Map", async (t) => {
  let calls = 0;
  const total = a.procedure("total", (cart: Map<string, bigint>) => (calls++, cart.get("tea")));
  const router = a.router({ name: "r", routes: [total], adapters: { swr } });
  const { result, rerender } = renderSWR(
    t,
    () => useSWR(...router.swr.call("total", new Map([["tea", 2n]]))).data,
  );
  await waitFor(() => assert.equal(result.current, 2n));
  rerender();
  await act(() => new Promise((done) => setTimeout(done, 30)));
  assert.equal(calls, 1);
});

test("a key that changes quickly never caches another key's data", async (t) => {
  const props = { n: 1 };
  const { result, rerender } = renderSWR(t, () => ({
    first: useSWR(...shop.swr.call("echo", 1)).data,
    current: useSWR(...shop.swr.call("echo", props.n)).data,
    cache: useSWRConfig().cache,
  }));
  for (const visits of [[1], [2], [3], [2, 4]]) {
    for (props.n of visits) rerender();
    await waitFor(() => assert.deepEqual(result.current.current, [props.n]));
    await act(() => new Promise((done) => setTimeout(done, 30)));
  }
  const cached = (n: number) => result.current.cache.get(unstable_serialize(["call/shop/echo", n]));
  assert.deepEqual([1, 2, 3, 4].map((n) => cached(n)?.data), [[1], [2], [3], [4]]);
});

test("a fetcher calls the route for the key that SWR passes, and uses its own context for an equal key", () => {
  const fetchFor = (key: unknown, [, fetcher]: [unknown, (key: unknown) => unknown]) =>
    fetcher(key);
  const [old] = shop.swr.call("echo", 1, 2);
  assert.deepEqual(fetchFor(old, shop.swr.call("echo", 1)), [1, 2]);
  assert.deepEqual(fetchFor(old, shop.swr.call("echo", skip)), [1, 2]);
  assert.deepEqual(fetchFor("the user's own", shop.swr.call("echo", 3)), [3]);
  assert.equal(fetchFor(shop.swr.ask("who")[0], shop.with({ user: "ada" }).swr.ask("who")), "ADA");
});
