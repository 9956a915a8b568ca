import { act, renderSWR, waitFor } from "#support/react.ts";
import assert from "node:assert/strict";
import { test } from "node:test";
import { expectTypeOf } from "expect-type";
import useSWR, { type Key } from "swr";
import useSWRMutation from "swr/mutation";
import { api } from "@hulla/api";
import { request, resolve } from "@hulla/api-request";
import { mutation, swr } from "@hulla/api-swr";
import { json, serve, until } from "#support/server.ts";

const a = api({ context: { baseURL: "" }, methods: (ctx) => ({ request: request(ctx) }) });
const notes = a.router({
  name: "notes",
  routes: [
    a.request.put(
      "title",
      (id: number, data: string) => ({ url: `/${id}`, data }),
      resolve<string>,
    ),
    a.request.get("title", (id: number) => `/${id}`, resolve<string>),
    a.procedure("size", (file: Blob) => file.size),
    a.procedure("echo", (...args: number[]) => args),
  ],
  adapters: { mutation, swr },
});

test("mutation passes its leading arguments first, then trigger's argument", async (t) => {
  const server = await serve(t, (res, { url, body }) => json(res, `${url} ${body}`));
  const local = notes.with({ baseURL: server.url });
  const { result } = renderSWR(t, () => {
    const { trigger, data } = useSWRMutation(...local.mutation.put("title", 7));
    return { trigger, data };
  });
  expectTypeOf(result.current.data).toEqualTypeOf<string | undefined>();
  expectTypeOf(result.current.trigger).parameter(0).toEqualTypeOf<string>();
  await act(() => result.current.trigger("Tea"));
  assert.equal(result.current.data, '/7 "Tea"');
  assert.deepEqual(local.mutation.put("title", 7)[0], ["put/notes/title", 7]);
  // @ts-expect-error: the title is required
  expectTypeOf(() => result.current.trigger());
  // @ts-expect-error: two required arguments remain
  local.mutation.put("title");
});

test("trigger() compiles and adds no argument if no required argument remains", async (t) => {
  const { result } = renderSWR(t, () => ({
    bound: useSWRMutation(...notes.mutation.call("size", new Blob(["ab"]))).trigger,
    rest: useSWRMutation(...notes.mutation.call("echo", 1)).trigger,
  }));
  const { bound, rest } = result.current;
  assert.equal(await act(() => bound()), 2);
  assert.deepEqual(await act(() => rest()), [1]);
  assert.deepEqual(await act(() => rest(0)), [1, 0]);
  // @ts-expect-error: no argument remains
  expectTypeOf(() => bound(1));
});

test("optimisticData shows immediately under the read route's key, and rolls back on an error", async (t) => {
  let respondWithError: (() => void) | undefined;
  const server = await serve(t, (res, { method }) => {
    if (method === "GET") json(res, "Old");
    else respondWithError = () => json(res, {}, 500);
  });
  const local = notes.with({ baseURL: server.url });
  const { result } = renderSWR(t, () => {
    const [readKey, read] = local.swr.get("title", 7);
    const [ownKey, rename] = local.mutation.put("title", 7);
    return {
      title: useSWR(readKey, read).data,
      underReadKey: useSWRMutation<string, Error, Key, string>(readKey, rename).trigger,
      underOwnKey: useSWRMutation<string, Error, Key, string>(ownKey, rename).trigger,
    };
  });
  await waitFor(() => assert.equal(result.current.title, "Old"));
  for (const [trigger, displayed] of [["underOwnKey", "Old"], ["underReadKey", "New"]] as const) {
    respondWithError = undefined;
    let saving: Promise<unknown>;
    await act(async () => {
      saving = result.current[trigger]("New", { optimisticData: "New", throwOnError: false });
      await until(() => respondWithError);
    });
    assert.equal(result.current.title, displayed);
    respondWithError!();
    await act(() => saving);
    assert.equal(result.current.title, "Old");
  }
});
