import { act, createClient, waitFor } from "#support/react.ts";
import assert from "node:assert/strict";
import { test } from "node:test";
import {
  QueryClientProvider,
  skipToken,
  useSuspenseInfiniteQuery,
  useSuspenseQuery,
} from "@tanstack/react-query";
import { render } from "@testing-library/react";
import { createElement, Suspense } from "react";
import { expectTypeOf } from "expect-type";
import { api } from "@hulla/api";
import { infiniteQuery, liveQuery, query, queryFilter, streamedQuery } from "@hulla/api-query";
import { serveFeed } from "#support/feed.ts";
import { until } from "#support/server.ts";

const adapters = { streamedQuery, liveQuery, queryFilter };

for (const kind of ["streamedQuery", "liveQuery"] as const) {
  test(`${kind} opens once under Suspense and StrictMode, and invalidateQueries does not wait for it`, async (t) => {
    const { a, routes, lines } = await serveFeed(t);
    const feed = a.router({ name: "feed", routes, adapters });
    const client = createClient();
    const Words = () =>
      `${useSuspenseQuery(feed[kind as "streamedQuery"].stream("words", "tea")).data}`;
    const page = createElement(
      QueryClientProvider,
      { client },
      createElement(Suspense, null, createElement(Words)),
    );
    const { container, unmount } = await act(() =>
      Promise.resolve(render(page, { reactStrictMode: true }))
    );
    await until(() => lines[0]);
    for (const [word, list] of [["a", "a"], ["b", "a,b"]] as const) {
      lines[0]!.send(word);
      await waitFor(() => assert.equal(container.textContent, kind === "liveQuery" ? word : list));
    }
    await act(() => client.invalidateQueries(feed.queryFilter()));
    unmount();
    await until(() => !lines[0]!.isOpen);
    assert.equal(lines.length, 1);
  });
}

test("passing options that may be skipped to a suspense hook is a type error", () => {
  const a = api();
  const routes = [a.procedure("page", (topic: string, cursor: number) => ({ topic, cursor }))];
  const feed = a.router({ name: "feed", routes, adapters: { query, infiniteQuery } });
  const { topic }: { topic?: string } = {};
  const getNextPageParam = (last: { cursor: number }) => last.cursor + 1;

  const maybePage = feed.query.call("page", topic ?? skipToken, 1);
  // @ts-expect-error: the query may be skipped
  expectTypeOf(() => useSuspenseQuery(maybePage));
  const maybeList = feed.infiniteQuery.call(
    "page",
    topic ? (cursor) => [topic, cursor] : skipToken,
    1,
  );
  // @ts-expect-error: the infinite query may be skipped
  expectTypeOf(() => useSuspenseInfiniteQuery({ ...maybeList, getNextPageParam }));

  expectTypeOf(() => useSuspenseQuery(feed.query.call("page", "a", 1))).toBeFunction();
  const list = feed.infiniteQuery.call("page", (cursor) => ["a", cursor], 1);
  expectTypeOf(() => useSuspenseInfiniteQuery({ ...list, getNextPageParam })).toBeFunction();
});
