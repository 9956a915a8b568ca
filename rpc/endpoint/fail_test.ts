import { act, createClient, renderQuery, renderSWR, waitFor } from "#support/react.ts";
import assert from "node:assert/strict";
import { test } from "node:test";
import { queryOptions, useMutation, useQuery } from "@tanstack/react-query";
import { expectTypeOf } from "expect-type";
import useSWR from "swr";
import useSWRMutation from "swr/mutation";
import { z } from "zod";
import { api } from "@hulla/api";
import { mutation, query } from "@hulla/api-query";
import { withRequest } from "@hulla/api-request";
import { failed as ofOpenAPI } from "@hulla/api-request/openapi";
import { CallError, fail, failed, isCallError, remote, serve, served } from "@hulla/api-rpc";
import { mutation as swrMutation, swr } from "@hulla/api-swr";
import { host } from "#support/host.ts";
import { failureOf } from "#support/send.ts";
import type { Owner } from "#support/server.ts";
import { onServer as a } from "#support/users.ts";

const signedIn = a.endpoint.use((ctx) => ctx.user ? { user: ctx.user } : fail(401, "Sign in"));
const CLOSED = fail(423, "Closed", { until: 9 });

const notes = a.router({
  name: "notes",
  routes: [
    a.endpoint("title", [], () => "Tea"),
    signedIn(
      "rename",
      z.string(),
      (title, ctx) =>
        title === "Jam"
          ? fail(409, "Taken", { title, at: new Date(0) })
          : `${title} by ${ctx.user}`,
    ),
    a.endpoint("vague", z.number(), async (n) => {
      if (await Promise.resolve(n === 1)) return fail(400, "One", "text");
      if (n === 2) return fail(n > 0 ? 402 : 403, "Two", [n]);
      return n ? { message: "fine" } : fail(400, "None");
    }),
    a.endpoint("shared", z.boolean(), (throws) => throws ? Promise.reject(CLOSED) : CLOSED),
    a.endpoint("other", [], () => CLOSED),
    a.endpoint("untyped", z.boolean(), (fine) => fine ? 1 : new CallError(410, "Gone")),
    a.endpoint("outer", z.boolean(), async (inner) => {
      if (inner) await callOther();
      return CLOSED;
    }),
  ],
  adapters: { served, failed },
});
const callOther = (): Promise<unknown> => notes.call("other");

async function connected(t: Owner) {
  const context = ({ headers }: Request) => ({ user: headers.get("x-user") });
  const baseURL = await host(t, serve({ prefix: "", routers: [notes], context }));
  const adapters = { failed, query, mutation, swr, swrMutation };
  return api({ context: { baseURL } }).router({
    name: "notes",
    routes: remote<typeof notes>(),
    adapters,
  });
}
const AS_ADA = { headers: { "x-user": "ada" } };

test("rpc and openapi export the same failed adapter", () => assert.equal(failed, ofOpenAPI));

test("a returned failure rejects, and is not part of the result's type", async (t) => {
  const overHTTP = withRequest(await connected(t), AS_ADA);
  const direct = notes.with({ user: "ada" });
  expectTypeOf([await overHTTP.call("rename", "A"), await direct.call("rename", "A")])
    .toEqualTypeOf<
      string[]
    >();
  expectTypeOf(await overHTTP.call("vague", 3)).toEqualTypeOf<{ message: string }>();
  expectTypeOf(await direct.call("untyped", true)).toEqualTypeOf<number>();
  for (const call of [() => overHTTP.call("rename", "Jam"), () => direct.call("rename", "Jam")]) {
    const error = await failureOf(call());
    assert.ok(error instanceof CallError);
    assert.deepEqual([error.status, error.message], [409, "Taken"]);
  }
  await assert.rejects(direct.call("untyped", false), { status: 410 });
  await assert.rejects(overHTTP.call("untyped", false), { status: 410 });
  assert.throws(() => fail(200, "Fine"), RangeError);
});

test("failed types the data as it arrives, from unknown, an Error or any", async (t) => {
  const overHTTP = withRequest(await connected(t), AS_ADA);
  const direct: unknown = await failureOf(notes.with({ user: "ada" }).call("rename", "Jam"));
  assert.ok(notes.failed.call("rename", direct, 409));
  expectTypeOf(direct.data).toEqualTypeOf<{ title: string; at: Date }>();

  const error = await failureOf(overHTTP.call("rename", "Jam"));
  assert.equal(overHTTP.failed.call("rename", error, 401), false);
  assert.ok(overHTTP.failed.call("rename", error, 409));
  expectTypeOf(error.data).toEqualTypeOf<{ title: string; at: string }>();
  expectTypeOf(error.status).toEqualTypeOf<409>();
  assert.deepEqual(error.data, { title: "Jam", at: "1970-01-01T00:00:00.000Z" });

  const data = await overHTTP.call("vague", 2).catch((error) => {
    if (overHTTP.failed.call("vague", error, 400)) {
      expectTypeOf(error.data).toEqualTypeOf<string | undefined>();
    }
    assert.ok(overHTTP.failed.call("vague", error, 402));
    expectTypeOf(error.data).toEqualTypeOf<number[]>();
    return error.data;
  });
  assert.deepEqual(data, [2]);
  // @ts-expect-error: the route has no such failure
  overHTTP.failed.call("rename", error, 404);
  // @ts-expect-error: nor has this one any
  notes.failed.call("title", error, 401);
});

test("failed is true only for what this route or its guards returned", async (t) => {
  for (const router of [notes, await connected(t)] as typeof notes[]) {
    const errors = [
      await failureOf(router.call("shared", false)),
      await failureOf(router.call("shared", true)),
      await failureOf(router.call("other")),
      await failureOf(router.call("outer", true)),
      await failureOf(router.call("outer", false)),
      new CallError(423, "Closed"),
      null,
    ];
    const found = (route: "shared" | "other" | "outer") =>
      errors.flatMap((error, index) => router.failed.call(route, error, 423) ? [index] : []);
    assert.deepEqual([found("shared"), found("other"), found("outer")], [[0], [2], [4]]);
    assert.ok(router.failed.call("rename", await failureOf(router.call("rename", "A")), 401));
  }
  const twin = a.router({ name: "twin", routes: [a.endpoint("other", [], () => CLOSED)] });
  assert.equal(notes.failed.call("other", await failureOf(twin.call("other")), 423), false);
});

test("isCallError recognises any CallError, and does not narrow the else branch to never", () => {
  const error = new CallError(401, "Sign in");
  if (!isCallError(error, 404)) expectTypeOf(error.status).toEqualTypeOf<number>();
  const others = [null, 401, new Error("No"), { name: "CallError", status: 401 }];
  assert.deepEqual([error, ...others].filter((each) => isCallError(each, 401)), [error]);
});

for (
  const [whose, status, options] of [["an endpoint", 409, AS_ADA], ["a guard", 401, {}]] as const
) {
  /** The client, with its mutation held back until the optimistic value has been seen. */
  const connectPaused = async (t: Owner) => {
    let release!: () => void;
    const gate = new Promise<void>((done) => release = done);
    const slow = async (url: string, init: RequestInit) => {
      if (url.endsWith("rename")) await gate;
      return fetch(url, init);
    };
    return { overHTTP: withRequest(await connected(t), { ...options, fetch: slow }), release };
  };

  test(`the failure of ${whose} rolls an optimistic update back in TanStack Query`, async (t) => {
    const [{ overHTTP, release }, client] = [await connectPaused(t), createClient()];
    const title = queryOptions(overHTTP.query.call("title"));
    const { result } = renderQuery(t, client, () => ({
      shown: useQuery(title).data,
      rename: useMutation({
        ...overHTTP.mutation.call("rename"),
        onMutate(next) {
          const before = client.getQueryData(title.queryKey);
          client.setQueryData(title.queryKey, next);
          return before;
        },
        onError: (_error, _next, before) => client.setQueryData(title.queryKey, before),
      }),
    }));
    await waitFor(() => assert.equal(result.current.shown, "Tea"));
    act(() => result.current.rename.mutate("Jam"));
    await waitFor(() => assert.equal(result.current.shown, "Jam"));
    release();
    await waitFor(() =>
      assert.ok(overHTTP.failed.call("rename", result.current.rename.error, status))
    );
    assert.equal(result.current.shown, "Tea");
  });

  test(`the failure of ${whose} rolls an optimistic update back in SWR`, async (t) => {
    const { overHTTP, release } = await connectPaused(t);
    const [key, fetcher] = overHTTP.swr.call("title");
    const [, rename] = overHTTP.swrMutation.call("rename");
    const { result } = renderSWR(t, () => {
      const { trigger, error } = useSWRMutation(key, rename, {
        revalidate: false,
        throwOnError: false,
      });
      return { shown: useSWR(key, fetcher).data, trigger, error };
    });
    await waitFor(() => assert.equal(result.current.shown, "Tea"));
    act(() => void result.current.trigger("Jam", { optimisticData: "Jam" }));
    await waitFor(() => assert.equal(result.current.shown, "Jam"));
    release();
    await waitFor(() => assert.ok(overHTTP.failed.call("rename", result.current.error, status)));
    assert.equal(result.current.shown, "Tea");
  });
}
