import { act, createClient, renderQuery, waitFor } from "#support/react.ts";
import assert from "node:assert/strict";
import { test } from "node:test";
import {
  dehydrate,
  hydrate,
  MutationObserver,
  onlineManager,
  QueryClient,
  queryOptions,
  useMutation,
  useQuery,
} from "@tanstack/react-query";
import { expectTypeOf } from "expect-type";
import { api } from "@hulla/api";
import { mutation, query } from "@hulla/api-query";
import { request, resolve } from "@hulla/api-request";
import { json, serve, until } from "#support/server.ts";

const a = api({ context: { baseURL: "" }, methods: (ctx) => ({ request: request(ctx) }) });
const notes = a.router({
  name: "notes",
  routes: [
    a.request.get("title", "/title", resolve<string>),
    a.request.put(
      "title",
      (id: number, data: string) => ({ url: `/title/${id}`, data }),
      resolve<string>,
    ),
    a.procedure("echo", (...args: number[]) => args),
    a.procedure("reset", (hard?: boolean) => hard),
    a.procedure("upload", (file: Blob, name: string) => `${name} ${file.size}`),
  ],
  adapters: { query, mutation },
});

test("mutation passes variables as the next argument, and supports optimistic updates and rollback", async (t) => {
  let respond: (() => void) | undefined;
  const server = await serve(t, (res, { method, body }) => {
    if (method === "GET") json(res, "old");
    else respond = () => json(res, JSON.parse(body), body === '"bad"' ? 422 : 200);
  });
  const local = notes.with({ baseURL: server.url });
  const client = createClient();
  const title = queryOptions(local.query.get("title"));
  const { result } = renderQuery(t, client, () => ({
    displayed: useQuery(title).data,
    save: useMutation({
      ...local.mutation.put("title", 7),
      onMutate: (next) => {
        expectTypeOf(next).toEqualTypeOf<string>();
        const previous = client.getQueryData(title.queryKey);
        client.setQueryData(title.queryKey, next);
        return { previous };
      },
      onError: (_error, _next, before) => client.setQueryData(title.queryKey, before?.previous),
    }),
  }));
  expectTypeOf(result.current.save.data).toEqualTypeOf<string | undefined>();
  await waitFor(() => assert.equal(result.current.displayed, "old"));

  for (const [next, status] of [["new", "success"], ["bad", "error"]] as const) {
    respond = undefined;
    act(() => result.current.save.mutate(next));
    await waitFor(() => assert.equal(result.current.displayed, next));
    await until(() => respond);
    assert.deepEqual([server.last().url, server.last().body], ["/title/7", `"${next}"`]);
    respond!();
    await waitFor(() =>
      assert.deepEqual([result.current.save.status, result.current.displayed], [status, "new"])
    );
  }
  // @ts-expect-error: the title is required
  expectTypeOf(() => result.current.save.mutate());
});

test("mutate() compiles if no required argument remains, and the route never gets TanStack's context", async (t) => {
  const { result } = renderQuery(t, createClient(), () => ({
    bound: useMutation(notes.mutation.call("upload", new Blob(["ab"]), "a.txt")),
    rest: useMutation(notes.mutation.call("echo", 1)),
    optional: useMutation(notes.mutation.call("reset")),
  }));
  const { bound, rest, optional } = result.current;
  const results = await act(() =>
    Promise.all([
      bound.mutateAsync(),
      rest.mutateAsync(),
      rest.mutateAsync(0),
      optional.mutateAsync(),
      optional.mutateAsync(false),
    ])
  );
  assert.deepEqual(results, ["a.txt 2", [1], [1, 0], undefined, false]);
  // @ts-expect-error: no argument remains
  expectTypeOf(() => bound.mutate("more"));
  // @ts-expect-error: not a boolean
  expectTypeOf(() => optional.mutate(1));
});

test("mutation returns only mutationKey and mutationFn, and two remaining arguments are a type error", () => {
  const options = notes.mutation.put("title", 7);
  assert.deepEqual(Object.keys(options), ["mutationKey", "mutationFn"]);
  assert.deepEqual(options.mutationKey, ["put/notes/title", 7]);
  // @ts-expect-error: two required arguments remain
  notes.mutation.put("title");
  // @ts-expect-error: wrong type for the leading argument
  notes.mutation.put("title", "7");
});

test("a persisted mutation resumes with its variables, using the mutation defaults for its key", async () => {
  const b = api();
  const seen: unknown[] = [];
  const offline = b.router({
    name: "offline",
    routes: [b.procedure("save", (note: { id: number }) => seen.push(note))],
    adapters: { mutation },
  });
  const options = { ...offline.mutation.call("save"), gcTime: Infinity };
  const [before, after] = [new QueryClient(), new QueryClient()];
  onlineManager.setOnline(false);
  new MutationObserver(before, options).mutate({ id: 7 });
  const stored = JSON.stringify(dehydrate(before));
  await new Promise((done) => setTimeout(done));
  onlineManager.setOnline(true);

  after.setMutationDefaults(options.mutationKey, options);
  hydrate(after, JSON.parse(stored));
  assert.deepEqual(seen, []);
  await after.resumePausedMutations();
  assert.deepEqual(seen, [{ id: 7 }]);
});
