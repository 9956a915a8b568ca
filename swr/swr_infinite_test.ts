import { act, renderSWR, waitFor } from "#support/react.ts";
import assert from "node:assert/strict";
import { test } from "node:test";
import { expectTypeOf } from "expect-type";
import { useSWRConfig } from "swr";
import useSWRInfinite, { unstable_serialize } from "swr/infinite";
import { api } from "@hulla/api";
import { keyFilter, swrInfinite } from "@hulla/api-swr";

interface Page {
  item: string;
  next: bigint | null;
}

function createFeed() {
  const state = { edition: "a" };
  const page = (cursor: bigint): Promise<Page> =>
    Promise.resolve({ item: state.edition + cursor, next: cursor < 2n ? cursor + 1n : null });
  const a = api();
  const feed = a.router({
    name: "feed",
    routes: [a.procedure("page", page)],
    adapters: { swrInfinite, keyFilter },
  });
  const list = () =>
    feed.swrInfinite.call("page", (_index, previous) => {
      expectTypeOf(previous).toEqualTypeOf<Page | null>();
      const cursor = previous ? previous.next : 0n;
      return cursor === null ? null : [cursor];
    });
  const useFeed = () => {
    const { data, setSize } = useSWRInfinite(...list());
    expectTypeOf(data).toEqualTypeOf<Page[] | undefined>();
    return { items: data?.map(({ item }) => item).join(), setSize, mutate: useSWRConfig().mutate };
  };
  return { state, feed, list, useFeed };
}

test("swrInfinite passes each page its original arguments, and null ends the list", async (t) => {
  const { result } = renderSWR(t, createFeed().useFeed);
  await waitFor(() => assert.equal(result.current.items, "a0"));
  await act(() => result.current.setSize(5));
  assert.equal(result.current.items, "a0,a1,a2");
});

test("an infinite list ignores keyFilter until its pages are cleared and its own key is mutated", async (t) => {
  const { state, feed, list, useFeed } = createFeed();
  const { result } = renderSWR(t, useFeed);
  await act(() => result.current.setSize(3));
  await waitFor(() => assert.equal(result.current.items, "a0,a1,a2"));
  state.edition = "b";
  await act(() => result.current.mutate(feed.keyFilter.call("page"), undefined));
  assert.equal(result.current.items, "a0,a1,a2");
  await act(() => result.current.mutate(unstable_serialize(list()[0])));
  await waitFor(() => assert.equal(result.current.items, "b0,b1,b2"));
});

test("swrInfinite requires its callback to return the route's arguments, or null", () => {
  const { feed } = createFeed();
  // @ts-expect-error: wrong argument type
  feed.swrInfinite.call("page", (index) => [index]);
  // @ts-expect-error: not an array
  const [getKey] = feed.swrInfinite.call("page", () => 0n);
  assert.throws(() => getKey(0, null), /give an array of arguments, or null/);
});

test("swrInfinite reports an argument that cannot be part of a key as the hook's error", async (t) => {
  const a = api();
  const routes = [a.procedure("match", (pattern: RegExp) => pattern.source)];
  const router = a.router({ name: "r", routes, adapters: { swrInfinite } });
  const { result } = renderSWR(
    t,
    () => useSWRInfinite(...router.swrInfinite.call("match", () => [/a/])).error,
  );
  await waitFor(() => assert.match(`${result.current}`, /cannot tell one RegExp/));
});
