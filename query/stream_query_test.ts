import { act, createClient, renderQuery, waitFor } from "#support/react.ts";
import assert from "node:assert/strict";
import { test } from "node:test";
import {
  dehydrate,
  focusManager,
  hydrate,
  onlineManager,
  QueryClient,
  skipToken,
  useMutation,
  useQuery,
} from "@tanstack/react-query";
import { expectTypeOf } from "expect-type";
import { api } from "@hulla/api";
import { liveQuery, mutation, queryFilter, queryKey, streamedQuery } from "@hulla/api-query";
import { request, resolveStream } from "@hulla/api-request";
import { openapiStream } from "@hulla/api-request/openapi";
import { serveFeed } from "#support/feed.ts";
import { type Owner, serve, until } from "#support/server.ts";
import { pause } from "#support/streams.ts";

const adapters = { streamedQuery, liveQuery, mutation, queryFilter, queryKey };
const KINDS = ["streamedQuery", "liveQuery"] as const;

/** Mounts a stream query in StrictMode, with a QueryClient whose default is to retry. */
async function mountFeed(t: Owner, kind: typeof KINDS[number]) {
  const { a, routes, lines, open } = await serveFeed(t);
  const feed = a.router({ name: "feed", routes, adapters });
  const client = new QueryClient({
    defaultOptions: {
      queries: { gcTime: Infinity, retryDelay: 0 },
      mutations: { gcTime: Infinity },
    },
  });
  const props = { topic: "tea" };
  const mount = (queryClient = client) =>
    renderQuery(
      t,
      queryClient,
      () => ({ ...useQuery(feed[kind as "streamedQuery"].stream("words", props.topic)) }),
      { isStrict: true },
    );
  const hook = mount();
  await until(() => open().length > 0);
  const send = (...words: string[]) => lines.at(-1)!.send(...words);
  const waitForData = (words: string[], { result } = hook) =>
    waitFor(() =>
      assert.deepEqual(result.current.data, kind === "liveQuery" ? words.at(-1) : words)
    );
  return { feed, client, lines, open, props, hook, mount, send, waitForData };
}

test("stream queries have marked keys and exact types, and skipToken disables them", async (t) => {
  const { a, routes, lines } = await serveFeed(t);
  const feed = a.router({ name: "feed", routes, adapters });
  assert.deepEqual(KINDS.map((kind) => feed[kind as "liveQuery"].stream("words", "tea").queryKey), [
    ["stream/feed/words", "tea", { $hulla: "streamed" }],
    ["stream/feed/words", "tea", { $hulla: "live" }],
  ]);
  const { result } = renderQuery(t, createClient(), () => ({
    list: useQuery(feed.streamedQuery.stream("words", skipToken)),
    latest: useQuery(feed.liveQuery.stream("words", lines[0]?.topic ?? skipToken)),
  }));
  expectTypeOf(result.current.list.data).toEqualTypeOf<string[] | undefined>();
  expectTypeOf(result.current.latest.data).toEqualTypeOf<string | null | undefined>();
  await pause(50);
  assert.deepEqual([result.current.list.fetchStatus, lines], ["idle", []]);
  // @ts-expect-error: the route does not return a stream
  await assert.rejects(feed.streamedQuery.call("save").queryFn(), /did not give an async iterable/);
  // @ts-expect-error: wrong argument type
  feed.liveQuery.stream("words", 1);
});

for (const kind of KINDS) {
  test(`${kind} updates on each item, and does not reopen a completed stream`, async (t) => {
    const { hook, lines, send, waitForData, mount, client, feed } = await mountFeed(t, kind);
    send("a");
    await waitForData(["a"]);
    assert.equal(hook.result.current.isFetching, true);
    send("b", "c", "end");
    await waitFor(() => assert.equal(hook.result.current.isFetching, false));
    await waitForData(["a", "b", "c"]);
    await act(() => client.invalidateQueries(feed.queryFilter()));
    hook.unmount();
    await waitForData(["a", "b", "c"], mount());
    await pause(50);
    assert.equal(lines.length, 1);
  });

  test(`${kind} leaks no connection under StrictMode, on a key change or on the last unmount`, async (t) => {
    const { hook, open, props, mount, send, waitForData } = await mountFeed(t, kind);
    send("a");
    await waitForData(["a"]);
    assert.deepEqual(open(), ["tea"]);
    props.topic = "jam";
    hook.rerender();
    await until(() => `${open()}` === "jam");
    const second = mount();
    hook.unmount();
    send("b");
    await waitForData(["b"], second);
    second.unmount();
    await until(() => open().length === 0);
  });

  test(`${kind} keeps its data after an error, and reopens on refetch but not focus or invalidation`, async (t) => {
    const { hook, lines, open, send, waitForData, client, feed } = await mountFeed(t, kind);
    send("a", "b", "fail");
    await waitFor(() => assert.equal(hook.result.current.error?.message, "Failed"));
    await waitForData(["a", "b"]);
    await act(async () => {
      for (const state of [false, true]) {
        focusManager.setFocused(state);
        onlineManager.setOnline(state);
      }
      await client.invalidateQueries(feed.queryFilter());
      await pause(50);
    });
    assert.equal(lines.length, 1);
    act(() => void hook.result.current.refetch());
    await until(() => open().length === 1);
    send("c");
    await waitForData(["c"]);
    act(() => void hook.result.current.refetch());
    await until(() => lines.length === 3 && open().length === 1);
    send("d");
    await waitForData(["d"]);
    assert.equal(hook.result.current.error, null);
  });

  test(`awaiting invalidateQueries does not hang while ${kind} is open, before or after its first item`, async (t) => {
    const { client, feed, lines, open, send, waitForData } = await mountFeed(t, kind);
    const { result } = renderQuery(
      t,
      client,
      () =>
        useMutation({
          ...feed.mutation.call("save"),
          onSuccess: () => client.invalidateQueries(feed.queryFilter()),
        }),
    );
    await act(() => result.current.mutateAsync());
    send("a");
    await waitForData(["a"]);
    await act(() => result.current.mutateAsync());
    await act(() => client.invalidateQueries());
    assert.deepEqual([lines.length, open()], [1, ["tea"]]);
  });

  test(`resetQueries reopens ${kind}, and removeQueries closes it`, async (t) => {
    const { client, feed, hook, lines, open, send, waitForData } = await mountFeed(t, kind);
    send("a");
    await waitForData(["a"]);
    act(() => void client.resetQueries(feed.queryFilter()));
    await until(() => lines.length === 2 && open().length === 1);
    await waitFor(() => assert.equal(hook.result.current.data, undefined));
    act(() => client.removeQueries(feed.queryFilter()));
    await until(() => open().length === 0);
    assert.deepEqual(client.getQueriesData({ queryKey: feed.queryKey.stream("words") }), []);
  });

  test(`an interrupted ${kind} reopens on the next mount, also from a persisted cache`, async (t) => {
    const { client, hook, lines, open, mount, send, waitForData } = await mountFeed(t, kind);
    send("a");
    await waitForData(["a"]);
    const stored = JSON.parse(JSON.stringify(dehydrate(client)));
    hook.unmount();
    await until(() => open().length === 0);
    const restored = createClient();
    hydrate(restored, stored);
    for (const queryClient of [client, restored]) {
      const before = lines.length;
      const remounted = mount(queryClient);
      assert.equal(remounted.result.current.isFetching, true);
      await until(() => lines.length > before);
      send("b");
      await waitForData(["b"], remounted);
      remounted.unmount();
      await until(() => open().length === 0);
    }
  });

  test(`${kind} cancelled before its first item has an AbortError, and invalidation does not reopen it`, async (t) => {
    const { client, feed, hook, lines } = await mountFeed(t, kind);
    await act(() => client.cancelQueries(feed.queryFilter()));
    await act(() => client.invalidateQueries(feed.queryFilter()));
    await waitFor(() => assert.equal(hook.result.current.error?.name, "AbortError"));
    assert.equal(lines.length, 1);
  });
}

test("streamedQuery shows initialData until the first item, and still opens the stream", async (t) => {
  const { a, routes, lines } = await serveFeed(t);
  const feed = a.router({ name: "feed", routes, adapters });
  const { result } = renderQuery(
    t,
    createClient(),
    () => useQuery({ ...feed.streamedQuery.stream("words", "tea"), initialData: [] }).data,
  );
  await until(() => lines[0]);
  assert.deepEqual(result.current, []);
  lines[0]!.send("a");
  await waitFor(() => assert.deepEqual(result.current, ["a"]));
});

test("streamedQuery keeps its items when cancelled, and drops them when its last observer unmounts", async (t) => {
  const { client, feed, hook, mount, open, send, waitForData } = await mountFeed(
    t,
    "streamedQuery",
  );
  const { queryKey } = feed.streamedQuery.stream("words", "tea");
  send("a");
  await waitForData(["a"]);
  await act(() => client.cancelQueries({ queryKey }));
  await waitFor(() => assert.equal(hook.result.current.error?.name, "AbortError"));
  await waitForData(["a"]);
  await until(() => open().length === 0);

  hook.unmount();
  const remounted = mount();
  await until(() => open().length === 1);
  send("b");
  await waitForData(["b"], remounted);
  remounted.unmount();
  await until(() => open().length === 0);
  assert.deepEqual([client.getQueryState(queryKey)!.status, client.getQueryData(queryKey)], [
    "pending",
    undefined,
  ]);
});

test("stream queries accept a procedure's generator, and batch items that arrive in one tick", async () => {
  const a = api();
  const count = a.procedure("count", async function* (to: number) {
    for (let n = 0; n < to; n++) yield n;
  });
  const numbers = a.router({ name: "numbers", routes: [count], adapters });
  const client = createClient();
  let updates = 0;
  client.getQueryCache().subscribe(() => updates++);
  const list = await client.fetchQuery(numbers.streamedQuery.call("count", 10_000));
  expectTypeOf(list).toEqualTypeOf<number[]>();
  assert.deepEqual([list.length, updates < 10], [10_000, true]);
  assert.equal(await client.fetchQuery(numbers.liveQuery.call("count", 0)), null);
});

type paths = {
  "/ticks": { get: { responses: { 200: { content: { "application/jsonl": number } } } } };
};

test("stream queries accept a resolveStream request and an OpenAPI stream operation", async (t) => {
  const server = await serve(
    t,
    (res) => res.writeHead(200, { "content-type": "application/jsonl" }).end("1\n2\n"),
  );
  const a = api({
    context: { baseURL: server.url },
    methods: (ctx) => ({ request: request(ctx) }),
  });
  const adapters = { streamedQuery, liveQuery };
  const routes = [a.request.get("ticks", "/ticks", resolveStream<number>)];
  const manual = a.router({ name: "written", routes, adapters });
  const fromOpenAPI = a.router({ name: "documented", routes: openapiStream<paths>(), adapters });
  const client = createClient();

  const lists = [
    await client.fetchQuery(manual.streamedQuery.get("ticks")),
    await client.fetchQuery(fromOpenAPI.streamedQuery.get("/ticks")),
  ];
  const latest = [
    await client.fetchQuery(manual.liveQuery.get("ticks")),
    await client.fetchQuery(fromOpenAPI.liveQuery.get("/ticks")),
  ];
  expectTypeOf(lists).toEqualTypeOf<number[][]>();
  expectTypeOf(latest).toEqualTypeOf<(number | null)[]>();
  assert.deepEqual([lists, latest], [[[1, 2], [1, 2]], [2, 2]]);
});
