import { act, renderSWR } from "#support/react.ts";
import assert from "node:assert/strict";
import { test } from "node:test";
import { expectTypeOf } from "expect-type";
import useSWRMutation from "swr/mutation";
import { api } from "@hulla/api";
import { request, resolve } from "@hulla/api-request";
import { mutation } from "@hulla/api-swr";
import { json, serve } from "#support/server.ts";

const a = api({ context: { baseURL: "" }, methods: (ctx) => ({ request: request(ctx) }) });
const notes = a.router({
  name: "notes",
  routes: [
    a.request.put(
      "title",
      (id: number, data: string) => ({ url: `/${id}`, data }),
      resolve<string>,
    ),
    a.procedure("size", (file: Blob) => file.size),
    a.procedure("echo", (...args: number[]) => args),
  ],
  adapters: { mutation },
});

test("bound arguments come first, and trigger's is the next", async (t) => {
  const server = await serve(t, (res, { url, body }) => json(res, `${url} ${body}`));
  const here = notes.with({ baseURL: server.url });
  const { result } = renderSWR(t, () => {
    const { trigger, data } = useSWRMutation(...here.mutation.put("title", 7));
    return { trigger, data };
  });
  expectTypeOf(result.current.data).toEqualTypeOf<string | undefined>();
  expectTypeOf(result.current.trigger).parameter(0).toEqualTypeOf<string>();
  await act(() => result.current.trigger("Tea"));
  assert.equal(result.current.data, '/7 "Tea"');
  assert.deepEqual(here.mutation.put("title", 7)[0], ["put/notes/title", 7]);
  // @ts-expect-error: the title is required
  expectTypeOf(() => result.current.trigger());
  // @ts-expect-error: two required arguments are left
  here.mutation.put("title");
});

test("with nothing required left, trigger() compiles and adds no argument", async (t) => {
  const { result } = renderSWR(t, () => ({
    bound: useSWRMutation(...notes.mutation.call("size", new Blob(["ab"]))).trigger,
    rest: useSWRMutation(...notes.mutation.call("echo", 1)).trigger,
  }));
  const { bound, rest } = result.current;
  assert.equal(await act(() => bound()), 2);
  assert.deepEqual(await act(() => rest()), [1]);
  assert.deepEqual(await act(() => rest(0)), [1, 0]);
  // @ts-expect-error: nothing is left
  expectTypeOf(() => bound(1));
});
