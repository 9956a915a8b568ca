import { act, renderSWR, waitFor } from "#support/react.ts";
import assert from "node:assert/strict";
import { test } from "node:test";
import { expectTypeOf } from "expect-type";
import useSWRSubscription, { type SWRSubscriptionOptions } from "swr/subscription";
import { api } from "@hulla/api";
import { request, resolveStream } from "@hulla/api-request";
import { skip, subscription, swr } from "@hulla/api-swr";
import { serveFeed } from "#support/feed.ts";
import { type Owner, serve, until } from "#support/server.ts";
import { pause } from "#support/streams.ts";

async function mountFeed(t: Owner, topic?: string) {
  const { a, routes, lines, open } = await serveFeed(t);
  const feed = a.router({ name: "feed", routes, adapters: { subscription } });
  const props = { topic };
  const hook = renderSWR(t, () => {
    const { data, error } = useSWRSubscription(
      ...feed.subscription.stream("words", props.topic ?? skip),
    );
    return { data, error };
  }, { isStrict: true });
  return { feed, lines, open, props, hook };
}

test("subscription shows the latest item, keeps it after an error, and does not reopen the stream", async (t) => {
  const { feed, lines, hook: { result } } = await mountFeed(t, "milk");
  expectTypeOf(result.current.data).toEqualTypeOf<string | undefined>();
  await until(() => lines[0]);
  lines[0]!.send("a");
  await waitFor(() => assert.equal(result.current.data, "a"));
  lines[0]!.send("b", "c", "fail");
  await waitFor(() =>
    assert.deepEqual([result.current.data, result.current.error?.message], ["c", "Failed"])
  );
  await pause(50);
  assert.equal(lines.length, 1);
  // @ts-expect-error: the route does not return a stream
  feed.subscription.call("save");
});

test("subscription opens nothing for skip, and leaks no connection on StrictMode, key change or unmount", async (t) => {
  const { lines, open, props, hook } = await mountFeed(t);
  await pause(50);
  assert.equal(lines.length, 0);
  for (const topic of ["tea", "jam"]) {
    props.topic = topic;
    hook.rerender();
    await until(() => `${open()}` === topic);
    lines.at(-1)!.send(topic);
    await waitFor(() => assert.equal(hook.result.current.data, topic));
  }
  hook.unmount();
  await until(() => open().length === 0);
  assert.deepEqual([lines.length, hook.result.current.error], [2, undefined]);
});

test("subscription accepts a procedure's generator and a resolveStream request, and closes on unmount", async (t) => {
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

test("swr passes a subscription route its arguments, then SWR's key and next, and unsubscribes", async (t) => {
  const rooms = new Map<string, (message: string) => void>();
  const join = (room: string, key: unknown, { next }: SWRSubscriptionOptions<string, Error>) => {
    assert.deepEqual(key, ["call/chat/join", room]);
    rooms.set(room, (message) => next(null, message));
    return () => void rooms.delete(room);
  };
  const a = api();
  const chat = a.router({ name: "chat", routes: [a.procedure("join", join)], adapters: { swr } });
  const { result, unmount } = renderSWR(t, () => {
    useSWRSubscription(...chat.swr.call("join", skip));
    return useSWRSubscription(...chat.swr.call("join", "tea")).data;
  });
  expectTypeOf(result.current).toEqualTypeOf<string | undefined>();
  assert.deepEqual([...rooms.keys()], ["tea"]);
  act(() => rooms.get("tea")!("Hello"));
  await waitFor(() => assert.equal(result.current, "Hello"));
  unmount();
  await waitFor(() => assert.equal(rooms.size, 0));
  // @ts-expect-error: the room is required
  chat.swr.call("join");
});
