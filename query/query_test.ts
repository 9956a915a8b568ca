import { act, createClient, renderQuery, waitFor } from "#support/react.ts";
import assert from "node:assert/strict";
import { test } from "node:test";
import {
  dehydrate,
  hydrate,
  queryOptions,
  useQueries,
  useQuery,
  useSuspenseQueries,
  useSuspenseQuery,
} from "@tanstack/react-query";
import { expectTypeOf } from "expect-type";
import { api, method } from "@hulla/api";
import { query, queryFilter, queryKey } from "@hulla/api-query";
import { request, resolve } from "@hulla/api-request";
import { json, serve, until } from "#support/server.ts";

const a = api({
  context: { baseURL: "", user: "nobody" },
  methods: (ctx) => ({ request: request(ctx) }),
});
const adapters = { query, queryKey, queryFilter };
const shop = a.router({
  name: "shop",
  routes: [
    a.procedure("add", (x: number, y: number) => x + y),
    a.procedure("size", (ids: Set<bigint>) => Promise.resolve(ids.size)),
    a.procedure("find", (name: string) => ["tea"].find((each) => each === name)),
    a.procedure("nothing", () => Promise.resolve()),
    a.procedure("run", (fn: () => number) => fn()),
    a.request.get("order", (id: string) => `/orders/${id}`, resolve<{ path: string }>),
    method("ask", a.procedure("who", () => null, (_, ctx): string => ctx.user)),
  ],
  adapters,
});

test("query returns only queryKey and queryFn, and queryFn works without a context", async () => {
  const options = shop.query.call("add", 1, 2);
  expectTypeOf(options.queryKey[0]).toEqualTypeOf<"call/shop/add">();
  assert.deepEqual(Object.keys(options), ["queryKey", "queryFn"]);
  assert.deepEqual([options.queryKey, options.queryFn()], [["call/shop/add", 1, 2], 3]);
  assert.equal(await shop.query.call("size", new Set([1n])).queryFn(), 1);
  // @ts-expect-error: an argument is missing
  shop.query.call("add", 1);
  // @ts-expect-error: wrong argument type
  shop.query.call("add", 1, "2");
  // @ts-expect-error: no such route
  assert.throws(() => shop.query.get("add", 1, 2), /no such "get" route/);
  assert.throws(() => shop.query.call("run", () => 1), /cannot tell one Function/);
});

test("useQuery works with every method, uses the context from with(), and reports errors", async (t) => {
  const server = await serve(
    t,
    (res, { url }) => json(res, { path: url }, url.endsWith("7") ? 200 : 404),
  );
  const local = shop.with({ baseURL: server.url, user: "ada" });
  const { result } = renderQuery(t, createClient(), () => ({
    sum: useQuery(local.query.call("add", 1, 2)).data,
    order: useQuery(local.query.get("order", "7")).data,
    who: useQuery(local.query.ask("who")).data,
    error: useQuery(local.query.get("order", "8")).error?.name,
  }));
  expectTypeOf(result.current.sum).toEqualTypeOf<number | undefined>();
  expectTypeOf(result.current.order).toEqualTypeOf<{ path: string } | undefined>();
  const expected = { sum: 3, order: { path: "/orders/7" }, who: "ada", error: "HTTPError" };
  await waitFor(() => assert.deepEqual(result.current, expected));
});

test("useQueries and the suspense hooks infer each query's own type", async (t) => {
  const { result } = renderQuery(t, createClient(), () => {
    const queries = [shop.query.call("add", 1, 2), shop.query.ask("who")] as const;
    const one = useSuspenseQuery(shop.query.call("size", new Set([1n, 2n])));
    const [sum, who] = useSuspenseQueries({ queries });
    const [plainSum, plainWho] = useQueries({
      queries: [shop.query.call("add", 2, 2), queries[1]],
    });
    return [one.data, sum.data, who.data, plainSum.data, plainWho.data] as const;
  });
  expectTypeOf(result.current)
    .toEqualTypeOf<readonly [number, number, string, number | undefined, string | undefined]>();
  await waitFor(() => assert.deepEqual(result.current, [2, 3, "nobody", 4, "nobody"]));
});

test("a query's undefined result becomes null, at run time and in the type", async () => {
  const client = createClient();
  const found = await client.fetchQuery(shop.query.call("find", "coffee"));
  const nothing = await client.fetchQuery(shop.query.call("nothing"));
  expectTypeOf(found).toEqualTypeOf<string | null>();
  expectTypeOf(nothing).toEqualTypeOf<null>();
  assert.deepEqual([found, nothing], [null, null]);
});

test("a prefetched cache survives a JSON round trip, and queryOptions types getQueryData", async (t) => {
  const options = () =>
    queryOptions({ ...shop.query.call("size", new Set([1n])), staleTime: Infinity });
  const [onServer, inBrowser] = [createClient(), createClient()];
  await onServer.prefetchQuery(options());
  hydrate(inBrowser, JSON.parse(JSON.stringify(dehydrate(onServer))));
  const data = inBrowser.getQueryData(options().queryKey);
  expectTypeOf(data).toEqualTypeOf<number | undefined>();
  assert.equal(data, 1);
  const { result } = renderQuery(t, inBrowser, () => useQuery(options()));
  assert.deepEqual([result.current.data, result.current.isFetching], [1, false]);
});

test("invalidateQueries, refetchQueries and removeQueries match by exact key, prefix or router", async (t) => {
  const calls: string[] = [];
  const log = (...words: string[]) => calls.push(words.join(""));
  const routes = [a.procedure("x", log), a.procedure("y", log)];
  const main = a.router({ name: "main", routes, adapters });
  const nested = a.router({ name: "main/x", routes, adapters });
  const client = createClient();
  const queries = [
    main.query.call("x", "a", "1"),
    main.query.call("x", "a", "2"),
    main.query.call("x", "b"),
    main.query.call("y", "c"),
    nested.query.call("x", "d"),
    { queryKey: [{ foreign: true }], queryFn: () => log("e") },
  ];
  renderQuery(t, client, () => useQueries({ queries }));
  await waitFor(() => assert.deepEqual([calls.length, client.isFetching()], [6, 0]));

  const expectations = [
    [{ queryKey: main.queryKey("x", "a", "1"), exact: true }, "a1"],
    [{ queryKey: main.queryKey("x", "a") }, "a1 a2"],
    [{ queryKey: main.queryKey("x") }, "a1 a2 b"],
    [main.queryFilter(), "a1 a2 b c"],
  ] as const;
  for (const [filter, expected] of expectations) {
    for (const action of ["invalidateQueries", "refetchQueries"] as const) {
      calls.length = 0;
      await act(() => client[action](filter));
      assert.equal(calls.join(" "), expected);
    }
  }
  const remaining = expectations.map(([filter]) => {
    client.removeQueries(filter);
    return client.getQueryCache().getAll().length;
  });
  assert.deepEqual(remaining, [5, 4, 3, 2]);
});

test("unmounting aborts a query's request, and the server sees the disconnect", async (t) => {
  const server = await serve(t, () => {});
  const options = shop.with({ baseURL: server.url }).query.get("order", "7");
  const { unmount } = renderQuery(t, createClient(), () => useQuery(options));
  await until(() => server.received.length);
  unmount();
  await server.last().closed;
});

test("a procedure that never reads the signal is cached after unmounting, even with middleware", async (t) => {
  let finish = (_n: number) => {};
  const router = a.router({
    name: "r",
    routes: [a.procedure("slow", () => new Promise<number>((done) => finish = done), (n) => n)],
    middleware: [(_, next) => next({ user: "ada" })],
    interceptors: {
      args: (args) => args,
      resolver: (n, ctx) => n.then((n) => n + ctx.user.length),
    },
    adapters,
  });
  const client = createClient();
  renderQuery(t, client, () => useQuery(router.query.call("slow"))).unmount();
  finish(1);
  await waitFor(() => assert.equal(client.getQueryData(router.queryKey("slow")), 4));
});

test("the router context's signal also aborts a query", async (t) => {
  const server = await serve(t, () => {});
  const controller = new AbortController();
  const local = shop.with({ baseURL: server.url, signal: controller.signal });
  const fetching = createClient().fetchQuery(local.query.get("order", "7"));
  await until(() => server.received.length);
  controller.abort(new Error("Signed out"));
  await assert.rejects(fetching, /Signed out/);
});

test("with signal: null, a request continues after unmounting, and its result is cached", async (t) => {
  let respond = () => {};
  const server = await serve(t, (res) => respond = () => json(res, "late"));
  const route = a.request.get("report", { url: server.url, signal: null }, resolve<string>);
  const router = a.router({ name: "r", routes: [route], adapters });
  const client = createClient();
  const { unmount } = renderQuery(t, client, () => useQuery(router.query.get("report")));
  await until(() => server.received.length);
  unmount();
  respond();
  await waitFor(() => assert.equal(client.getQueryData(router.queryKey.get("report")), "late"));
});

test("a shorter query key of the same route is assignable to a key's type", () => {
  let key = shop.queryKey.call("add", 1, 2);
  expectTypeOf(key).toEqualTypeOf<readonly ["call/shop/add", number, number, ...unknown[]]>();
  key = shop.queryKey.call("add");
  assert.deepEqual(key, ["call/shop/add"]);
  key = shop.queryKey("add", 1);
  // @ts-expect-error: this is another route's key
  key = shop.queryKey.call("find");
  assert.deepEqual(key, ["call/shop/find"]);
});

test("an any-typed property does not erase the other properties from a query key's type", () => {
  // deno-lint-ignore no-explicit-any
  const routes = [a.procedure("x", (_: { meta: any; id: bigint }) => 1)];
  const [, part] = a.router({ name: "r", routes, adapters }).queryKey("x", { meta: 1, id: 7n });
  expectTypeOf(part.id).toEqualTypeOf<{ readonly $hulla: string }>();
  assert.deepEqual(part.id, { $hulla: "BigInt(7)" });
});
