import { act, createClient, renderQuery, waitFor } from "#support/react.ts";
import assert from "node:assert/strict";
import { test } from "node:test";
import { skipToken, useInfiniteQuery, useQuery } from "@tanstack/react-query";
import { expectTypeOf } from "expect-type";
import { api } from "@hulla/api";
import { infiniteQuery, query, queryKey } from "@hulla/api-query";

interface Page {
  item: string;
  next: number | null;
}
const a = api();
const adapters = { query, infiniteQuery, queryKey };
const shop = a.router({
  name: "shop",
  routes: [
    a.procedure("add", (x: number, y: number) => x + y),
    a.procedure("find", (name: string) => ["tea"].find((each) => each === name)),
  ],
  adapters,
});
const page = (topic: string, cursor = 99): Promise<Page> =>
  Promise.resolve({ item: topic + cursor, next: cursor ? cursor - 1 : null });
const feed = a.router({ name: "feed", routes: [a.procedure("page", page)], adapters });
const getNextPageParam = (last: Page) => last.next;

test("skipToken disables a query, and is not part of its key", async (t) => {
  assert.deepEqual(shop.query.call("add", skipToken), {
    queryKey: ["call/shop/add", { $hulla: "skip" }],
    queryFn: skipToken,
  });
  assert.deepEqual(shop.query.call("add", 1, skipToken).queryKey, ["call/shop/add", 1, {
    $hulla: "skip",
  }]);
  const props: { name?: string } = {};
  const options = () => shop.query.call("find", props.name ?? skipToken);
  const { result, rerender } = renderQuery(t, createClient(), () => ({ ...useQuery(options()) }));
  expectTypeOf(result.current.data).toEqualTypeOf<string | null | undefined>();
  assert.deepEqual([result.current.status, result.current.fetchStatus], ["pending", "idle"]);
  props.name = "tea";
  rerender();
  await waitFor(() => assert.equal(result.current.data, "tea"));
  // @ts-expect-error: an argument is missing if the query is not skipped
  shop.query.call("add", props.name ? 1 : skipToken);
});

test("a skipped query does not share a cache entry with a call that has fewer arguments", async (t) => {
  let calls = 0;
  const routes = [a.procedure("list", (_owner?: string) => ++calls)];
  const router = a.router({ name: "r", routes, adapters });
  const client = createClient();
  const { result } = renderQuery(t, client, () => ({
    all: { ...useQuery(router.query.call("list")) },
    skipped: useQuery(router.query.call("list", skipToken)).data,
  }));
  await waitFor(() => assert.equal(result.current.all.data, 1));
  await act(() => client.invalidateQueries({ queryKey: router.queryKey("list") }));
  await waitFor(() => assert.equal(result.current.all.data, 2));
  assert.deepEqual([result.current.all.error, result.current.skipped], [null, undefined]);
});

test("skipToken instead of the callback disables an infinite query", async (t) => {
  const props: { topic?: string } = {};
  const options = ({ topic } = props) => ({
    ...feed.infiniteQuery.call("page", topic ? (cursor) => [topic, cursor] : skipToken, 1),
    getNextPageParam,
  });
  assert.deepEqual(feed.infiniteQuery.call("page", skipToken, 1), {
    queryKey: ["call/feed/page", { $hulla: "infinite" }, { $hulla: "skip" }],
    queryFn: skipToken,
    initialPageParam: 1,
  });
  const { result, rerender } = renderQuery(
    t,
    createClient(),
    () => ({ ...useInfiniteQuery(options()) }),
  );
  expectTypeOf(result.current.data?.pages).toEqualTypeOf<Page[] | undefined>();
  assert.deepEqual([result.current.status, result.current.fetchStatus], ["pending", "idle"]);
  props.topic = "a";
  rerender();
  await waitFor(() => assert.equal(result.current.data?.pages[0]?.item, "a1"));
});
