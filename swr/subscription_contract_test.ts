import { renderSWR, waitFor } from "#support/react.ts";
import assert from "node:assert/strict";
import { test } from "node:test";
import { expectTypeOf } from "expect-type";
import useSWRSubscription from "swr/subscription";
import { api } from "@hulla/api";
import { request, resolveStream } from "@hulla/api-request";
import { subscription } from "@hulla/api-swr";
import { serve } from "#support/server.ts";

test("it takes a plain procedure's stream, and a request's, which an unmount closes", async (t) => {
  const server = await serve(
    t,
    (res) => res.writeHead(200, { "content-type": "text/event-stream" }).write('data: "tea"\n\n'),
  );
  const a = api({
    context: { baseURL: server.url },
    methods: (ctx) => ({ request: request(ctx) }),
  });
  const feed = a.router({
    name: "feed",
    routes: [
      a.procedure("count", async function* (to: number) {
        for (let n = 1; n <= to; n++) yield n;
      }),
      a.request.get("words", "/", resolveStream<string>),
    ],
    adapters: { subscription },
  });
  const { result, unmount } = renderSWR(t, () => ({
    count: useSWRSubscription(...feed.subscription.call("count", 3)).data,
    word: useSWRSubscription(...feed.subscription.get("words")).data,
  }));
  expectTypeOf(result.current).toEqualTypeOf<
    { count: number | undefined; word: string | undefined }
  >();
  await waitFor(() => assert.deepEqual(result.current, { count: 3, word: "tea" }));
  unmount();
  await server.last().closed;
});
