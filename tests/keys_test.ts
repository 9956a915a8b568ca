import { act, createClient, renderSWR, waitFor } from "#support/react.ts";
import assert from "node:assert/strict";
import { test } from "node:test";
import { dehydrate, hydrate } from "@tanstack/react-query";
import { expectTypeOf } from "expect-type";
import useSWR, { unstable_serialize, useSWRConfig } from "swr";
import { api } from "@hulla/api";
import type { PrefixOf, RouteKey } from "@hulla/api/adapter";
import { infiniteQuery, partial, query, queryKey } from "@hulla/api-query";
import { keyFilter, partial as swrPartial, queryKey as swrKey, skip, swr } from "@hulla/api-swr";

interface Search {
  owner: number;
  page?: number;
  where?: { ids?: Set<bigint>; tags?: string[]; open?: boolean | null };
}
type Json = string | Json[] | { [name: string]: Json };
type Sum = number | [Sum, Sum];

const a = api();
const orders = a.router({
  name: "orders",
  routes: [
    a.procedure("byId", (id: string) => id),
    a.procedure("list", (owner?: string, page?: number) => `${owner} ${page}`),
    a.procedure("pick", (slots: { ids: (number | undefined)[] }) => slots.ids.length),
    a.procedure("search", (_search: Search, name: string) => name),
    a.procedure("rich", (_id: bigint, _at: Date, _link: URL, _plain: { owner: number }) => 0),
    a.procedure("deep", (_json: Json, _sum: Sum) => 0),
  ],
  adapters: { query, infiniteQuery, queryKey, swr, swrKey, keyFilter },
});

test("a key's plain arguments are typed as themselves", () => {
  const keys = [
    orders.query.call("byId", "1").queryKey[1],
    orders.swr.call("byId", "1")[0][1],
    orders.swr.call("byId", "1" as string | typeof skip)[0]![1],
    orders.queryKey.call("byId", "1")[1],
    orders.queryKey("byId", "1")[1],
    orders.swrKey("byId", "1")[1],
  ] as const;
  expectTypeOf(keys).toEqualTypeOf<readonly [string, string, string, string, string, string]>();
  assert.deepEqual(keys, Array(6).fill("1"));
  expectTypeOf(orders.queryKey("byId")[1]).toEqualTypeOf<unknown>();
  expectTypeOf(orders.query.call("byId", "1").queryKey).toExtend<RouteKey<"call">>();
});

test("the other arguments are typed as the key holds them", () => {
  const plain = { owner: 1 };
  const [, id, at, link, same] =
    orders.query.call("rich", 1n, new Date(0), new URL("data:,"), plain).queryKey;
  expectTypeOf([id, at, link, same] as const)
    .toEqualTypeOf<readonly [{ readonly $hulla: string }, Date, string, { owner: number }]>();
  assert.deepEqual([id, at, link], [{ $hulla: "BigInt(1)" }, new Date(0), "data:,"]);
  assert.equal(same, plain);

  const [, owner, page] = orders.query.call("list", undefined, 2).queryKey;
  expectTypeOf(owner).toEqualTypeOf<string | null | undefined>();
  expectTypeOf(page).toEqualTypeOf<number | undefined>();
  expectTypeOf(orders.swr.call("list", undefined, 2)[0][1]).toEqualTypeOf<string | undefined>();
  assert.deepEqual(
    orders.query.call("deep", ["a"], [1, 2]).queryKey,
    orders.queryKey("deep", ["a"], [1, 2]),
  );
  const spread = (...prefix: PrefixOf<[Search, string]>) => orders.queryKey("search", ...prefix);
  assert.deepEqual(spread(), ["call/orders/search"]);
});

test("a key with an earlier undefined is matched by its own queryKey, before and after JSON", async () => {
  const [live, hydrated] = [createClient(), createClient()];
  await live.prefetchQuery(orders.query.call("list", undefined, 2));
  await live.prefetchQuery(orders.query.call("list", "ada", 2));
  await live.prefetchQuery(orders.query.call("pick", { ids: [undefined, 1] }));
  await live.prefetchInfiniteQuery({
    ...orders.infiniteQuery.call("list", (page) => [undefined, page], 2),
    getNextPageParam: () => null,
  });
  hydrate(hydrated, JSON.parse(JSON.stringify(dehydrate(live))));
  for (const client of [live, hydrated]) {
    const count = (queryKey: readonly unknown[]) => client.getQueriesData({ queryKey }).length;
    assert.equal(count(orders.queryKey("list", undefined, 2)), 2);
    assert.equal(count(orders.query.call("list", undefined, 2).queryKey), 2);
    assert.equal(count(orders.queryKey.call("pick", { ids: [undefined, 1] })), 1);
  }
});

test("SWR's keys keep an undefined, which its hash tells from null", () => {
  const stored = '@"call/orders/list",undefined,2,';
  assert.equal(unstable_serialize(orders.swr.call("list", undefined, 2)[0]), stored);
  assert.equal(unstable_serialize(orders.swrKey("list", undefined, 2)), stored);
  assert.equal(orders.keyFilter.call("list", undefined, 2)(["call/orders/list", null, 2]), true);
});

const SEARCHES: Record<string, Search> = {
  a: { owner: 1 },
  b: { owner: 1, page: 2, where: { ids: new Set([1n]), tags: ["x", "y"], open: true } },
  c: { owner: 2, page: 2, where: { ids: new Set([1n, 2n]), open: null } },
};
const MATCHES = [
  [partial({ owner: 1 }), "ab"],
  [swrPartial({ page: 2 }), "bc"],
  [partial({ owner: 3 }), ""],
  [partial({ where: { open: true } }), "b"],
  [partial({ where: { open: null } }), "c"],
  [partial({ where: { ids: new Set([1n]) } }), "b"],
  [partial({ where: { tags: ["x"] } }), "b"],
  [{ owner: 2, page: 2, where: partial({ open: null }) }, "c"],
] as const;

test("partial matches an object argument by its fields, in TanStack Query", async () => {
  const client = createClient();
  for (const [name, search] of Object.entries(SEARCHES)) {
    await client.prefetchQuery(orders.query.call("search", search, name));
  }
  for (const [fields, expected] of MATCHES) {
    const found = client.getQueriesData({ queryKey: orders.queryKey("search", fields) });
    assert.equal(found.map(([, name]) => name).join(""), expected);
  }
  assert.equal(
    client.getQueriesData({ queryKey: orders.queryKey("search", partial({ page: 2 }), "c") })
      .length,
    1,
  );
});

test("partial matches the same in SWR, where a whole object still matches only itself", async (t) => {
  let fetched = "";
  const { result } = renderSWR(t, () => {
    for (const [name, search] of Object.entries(SEARCHES)) {
      useSWR(orders.swr.call("search", search, name)[0], () => fetched += name);
    }
    return useSWRConfig().mutate;
  });
  await waitFor(() => assert.equal(fetched, "abc"));
  for (const [fields, expected] of [...MATCHES, [{ owner: 1 }, "a"] as const]) {
    fetched = "";
    await act(() => result.current(orders.keyFilter.call("search", fields)));
    assert.equal(fetched, expected);
  }
});

test("partial is checked against the argument, and is for filters alone", () => {
  expectTypeOf(orders.queryKey("search", partial({ page: 2 }))[1]).toEqualTypeOf<unknown>();
  // @ts-expect-error: the wrong type
  orders.queryKey("search", partial({ owner: "1" }));
  // @ts-expect-error: a misspelt field
  orders.keyFilter.call("search", partial({ owner: 1, pgae: 2 }));
  // @ts-expect-error: a misspelt field, without partial
  orders.queryKey("search", { owner: 1, pgae: 2 });
  // @ts-expect-error: a field is missing, without partial
  orders.keyFilter.call("search", { page: 2 });
  // @ts-expect-error: the argument is no object
  orders.queryKey("byId", partial({ length: 1 }));
  // @ts-expect-error: a call needs the whole argument
  orders.query.call("search", partial({ owner: 1 }), "a");
});
