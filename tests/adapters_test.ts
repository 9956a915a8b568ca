import { createClient } from "#support/react.ts";
import assert from "node:assert/strict";
import { test } from "node:test";
import { skipToken } from "@tanstack/react-query";
import { expectTypeOf } from "expect-type";
import { api, method } from "@hulla/api";
import { infiniteQuery, mutation, query, queryKey } from "@hulla/api-query";
import { keyFilter, mutation as swrMutation, skip, swr, swrInfinite } from "@hulla/api-swr";
import type { Result } from "@hulla/control";
import { safe } from "@hulla/control/adapter";

const a = api({ context: { user: "nobody" } });
const adapters = {
  query,
  infiniteQuery,
  mutation,
  queryKey,
  swr,
  swrInfinite,
  swrMutation,
  keyFilter,
  safe,
};

test("every adapter serves a custom method, through with, middleware and interceptors", async () => {
  const greet = a.procedure("greet", (n: number) => n, (n, ctx) => `${ctx.user} ${n}`);
  const base = a.router({
    name: "r",
    routes: [method("ask", greet)],
    middleware: [(ctx, next) => next({ user: ctx.user.toUpperCase() })],
    interceptors: { args: ([n]) => [n + 1], resolver: (text) => `${text}!` },
    adapters,
  });
  const router = base.with({ user: "ada" });
  const [getKey, fetchPage] = router.swrInfinite.ask("greet", (index) => [index]);
  const results = [
    router.query.ask("greet", 1).queryFn(),
    router.infiniteQuery.ask("greet", (page) => [page], 1).queryFn(),
    await router.mutation.ask("greet").mutationFn(1),
    router.swr.ask("greet", 1)[1](),
    fetchPage(getKey(1, null)!),
    router.swrMutation.ask("greet")[1](null, { arg: 1 }),
  ] as const;
  expectTypeOf(results).toEqualTypeOf<readonly [string, string, string, string, string, string]>();
  expectTypeOf(router.safe.ask("greet", 1)).toEqualTypeOf<Result<string, Error>>();
  assert.deepEqual([...results, router.safe.ask("greet", 1).unwrap()], Array(7).fill("ADA 2!"));
  // The context is not part of a key.
  assert.deepEqual(router.query.ask("greet", 1).queryKey, base.swr.ask("greet", 1)[0]);
});

interface Filter {
  status: "open" | "done";
  tags?: string[];
}
const tasks = a.router({
  name: "tasks",
  routes: [
    a.procedure("move", (status: Filter["status"], id: number) => `${status} ${id}`),
    a.procedure("find", (filter: Filter, page: number) => `${filter.status} ${page}`),
    a.procedure("count", (ids: number[]) => ids.length),
    a.procedure("tag", (id: number, ...tags: string[]) => tags.join() + id),
    a.procedure("apply", (fn: (n: number) => number, n: number) => fn(n)),
  ],
  adapters,
});

test("inline literals keep their types in a paged list's arguments", () => {
  const list = tasks.infiniteQuery.call("move", (id) => ["open", id], 1);
  expectTypeOf(list.initialPageParam).toEqualTypeOf<number>();
  const found = tasks.infiniteQuery.call("find", (n) => [{ status: "done", tags: ["a"] }, n], 1);
  const [getKey, fetcher] = tasks.swrInfinite.call("find", (i) => [{ status: "open" }, i]);
  assert.deepEqual([list.queryFn(), found.queryFn(), fetcher(getKey(0, null)!)], [
    "open 1",
    "done 1",
    "open 0",
  ]);
  // @ts-expect-error: no such status
  tasks.infiniteQuery.call("move", (id) => ["shut", id], 1);
  // @ts-expect-error: no such status
  tasks.swrInfinite.call("move", (id) => ["shut", id]);
});

test("inline literals keep their types in a mutation's leading arguments", async () => {
  const move = tasks.mutation.call("move", "open").mutationFn;
  const find = tasks.mutation.call("find", { status: "done", tags: ["a"] }).mutationFn;
  const apply = tasks.mutation.call("apply", (n) => n * 2).mutationFn;
  const [, trigger] = tasks.swrMutation.call("move", "open");
  expectTypeOf(move).parameters.toEqualTypeOf<[number]>();
  expectTypeOf(find).parameters.toEqualTypeOf<[number]>();
  expectTypeOf(apply).parameters.toEqualTypeOf<[number]>();
  expectTypeOf(trigger).parameter(1).toEqualTypeOf<{ readonly arg: number }>();
  assert.deepEqual([await move(1), await find(2), await apply(2), trigger(null, { arg: 3 })], [
    "open 1",
    "done 2",
    4,
    "open 3",
  ]);
  // @ts-expect-error: no such status
  tasks.mutation.call("move", "shut");
  // @ts-expect-error: the rest are strings
  tasks.mutation.call("tag", 1, "a", 2);
  // @ts-expect-error: one argument too many
  tasks.mutation.call("move", "open", 1, 2);
});

test("inline literals and arrays keep their types beside a skip", async () => {
  const id = 7 as number | undefined;
  const client = createClient();
  const count = await client.fetchQuery(tasks.query.call("count", id ? [id] : skipToken));
  const found = await client.fetchQuery(
    tasks.query.call("find", { status: "open", tags: ["a"] }, id ?? skipToken),
  );
  expectTypeOf(count).toEqualTypeOf<number>();
  expectTypeOf(found).toEqualTypeOf<string>();
  assert.deepEqual([count, found], [1, "open 7"]);
  assert.equal(tasks.swr.call("count", id ? [id] : skip)[1](), 1);
  // @ts-expect-error: no such status
  tasks.query.call("move", "shut", id ?? skipToken);
});

test("a misspelt property is refused, as in a direct call", () => {
  const keys = [
    // @ts-expect-error: no such property
    tasks.query.call("find", { status: "open", tgs: [] }, 1).queryKey,
    // @ts-expect-error: no such property
    tasks.swr.call("find", { status: "open", tgs: [] }, 1)[0],
    // @ts-expect-error: no such property
    tasks.mutation.call("find", { status: "open", tgs: [] }, 1).mutationKey,
    // @ts-expect-error: no such property
    tasks.swrMutation.call("find", { status: "open", tgs: [] }, 1)[0],
  ];
  assert.deepEqual(keys, Array(4).fill(["call/tasks/find", { status: "open", tgs: [] }, 1]));
});

test("a router with no procedures has no call, not even a function's own", () => {
  const router = a.router({
    name: "r",
    routes: [method("get", a.procedure("x", () => 1))],
    adapters,
  });
  // @ts-expect-error: no such method
  assert.throws(() => router.keyFilter.call("x"), /no such "call" route/);
  // @ts-expect-error: no such method
  assert.throws(() => router.queryKey.call("x"), /no such "call" route/);
});
