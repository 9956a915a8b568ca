import { act, createClient, renderQuery, waitFor } from "#support/react.ts";
import assert from "node:assert/strict";
import { test } from "node:test";
import { useInfiniteQuery } from "@tanstack/react-query";
import { expectTypeOf } from "expect-type";
import { api } from "@hulla/api";
import { infiniteQuery, query, queryFilter, queryKey } from "@hulla/api-query";

interface Page {
  item: string;
  next: number | null;
}
const a = api();
// The cursor counts down, so that the last page's cursor is 0.
const page = (topic: string, cursor = 99): Promise<Page> =>
  Promise.resolve({ item: topic + cursor, next: cursor ? cursor - 1 : null });
const feed = a.router({
  name: "feed",
  routes: [
    a.procedure("page", page),
    a.procedure("after", (from: { cursor: string | null }) => from),
  ],
  adapters: { query, infiniteQuery, queryKey },
});
const getNextPageParam = (last: Page) => last.next;

const forms = {
  "query": () =>
    useInfiniteQuery({ ...feed.query.call("page", "a"), initialPageParam: 2, getNextPageParam }),
  "infiniteQuery": () =>
    useInfiniteQuery({
      ...feed.infiniteQuery.call("page", (cursor) => ["a", cursor], 2),
      getNextPageParam: (last) => last.next,
    }),
};
for (const [form, useFeed] of Object.entries(forms)) {
  test(`useInfiniteQuery with ${form} fetches three pages, including cursor 0`, async (t) => {
    const { result } = renderQuery(t, createClient(), () => ({ ...useFeed() }));
    expectTypeOf(result.current.data?.pages).toEqualTypeOf<Page[] | undefined>();
    await waitFor(() => assert.equal(result.current.hasNextPage, true));
    await act(() => result.current.fetchNextPage());
    await act(() => result.current.fetchNextPage());
    await waitFor(() => assert.equal(result.current.hasNextPage, false));
    assert.deepEqual(result.current.data?.pages.map(({ item }) => item), ["a2", "a1", "a0"]);
  });
}

test("infiniteQuery accepts an empty string and null as cursors", async () => {
  const options = feed.infiniteQuery.call(
    "after",
    (cursor) => [{ cursor }],
    "first" as string | null,
  );
  assert.deepEqual(Object.keys(options), ["queryKey", "queryFn", "initialPageParam"]);
  assert.deepEqual(options.queryFn(), { cursor: "first" });
  assert.deepEqual(options.queryFn({ pageParam: null }), { cursor: null });
  const data = await createClient().fetchInfiniteQuery({
    ...options,
    pages: 2,
    getNextPageParam: () => "",
  });
  assert.deepEqual(data.pages, [{ cursor: "first" }, { cursor: "" }]);
});

test("infiniteQuery has a distinct key for each list, which queryKey's prefixes match", async () => {
  const client = createClient();
  const list = (topic: string) => feed.infiniteQuery.call("page", (cursor) => [topic, cursor], 0);
  assert.deepEqual(list("a").queryKey, ["call/feed/page", "a", 0, { $hulla: "infinite" }]);
  await client.prefetchInfiniteQuery({ ...list("a"), getNextPageParam });
  await client.prefetchInfiniteQuery({ ...list("b"), getNextPageParam });
  await client.prefetchQuery(feed.query.call("page", "a", 0));
  assert.equal(client.getQueriesData({ queryKey: feed.queryKey.call("page") }).length, 3);
  assert.equal(client.getQueriesData({ queryKey: feed.queryKey.call("page", "a") }).length, 2);
});

test("infiniteQuery requires its callback to return the route's arguments as an array", () => {
  // @ts-expect-error: a cursor of the wrong type
  feed.infiniteQuery.call("page", (cursor) => ["a", cursor], "0");
  // @ts-expect-error: not an array
  assert.throws(() => feed.infiniteQuery.call("page", () => "a", 0), /must come as an array/);
});

test("infiniteQuery takes the type of pageParam from an annotation, if there is one", async () => {
  const data = await createClient().fetchInfiniteQuery({
    ...feed.infiniteQuery.call("page", (cursor: number | undefined) => ["a", cursor], undefined),
    pages: 2,
    getNextPageParam: (last) => last.next,
  });
  assert.deepEqual(data.pages.map(({ item }) => item), ["a99", "a98"]);
});

test("infiniteQuery passes the abort signal, turns undefined into null, and is matched by queryFilter", async () => {
  let signal: AbortSignal | null | undefined;
  const router = a.router({
    name: "r",
    routes: [
      a.procedure("hang", () => {}, (_, ctx) => new Promise<void>(() => signal = ctx.signal)),
      a.procedure("nothing", () => {}),
    ],
    adapters: { infiniteQuery, queryFilter },
  }).with({ signal: new AbortController().signal });
  const client = createClient();
  const { pages } = await client.fetchInfiniteQuery(
    { ...router.infiniteQuery.call("nothing", () => [], 0), getNextPageParam: () => null },
  );
  expectTypeOf(pages).toEqualTypeOf<null[]>();
  assert.deepEqual(pages, [null]);

  const hanging = client.prefetchInfiniteQuery({
    ...router.infiniteQuery.call("hang", () => [], 0),
    getNextPageParam: () => null,
  });
  await waitFor(() => assert.equal(signal?.aborted, false));
  await client.cancelQueries(router.queryFilter());
  await hanging;
  assert.equal(signal?.aborted, true);
});
