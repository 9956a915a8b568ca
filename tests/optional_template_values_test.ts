// A static url template with an inline resolver may be called with its values, or with none.
import assert from "node:assert/strict";
import { test } from "node:test";
import { expectTypeOf } from "expect-type";
import { api, type InferArgs } from "@hulla/api";
import { infiniteQuery, mutation, query, queryKey } from "@hulla/api-query";
import { type PathValue, request, type RequestConfig, resolve } from "@hulla/api-request";
import { mutation as swrMutation, swr } from "@hulla/api-swr";
import { safe } from "@hulla/control/adapter";
import { serve } from "#support/server.ts";

const a = api({ context: { baseURL: "" }, methods: (ctx) => ({ request: request(ctx) }) });
const adapters = { query, queryKey, mutation, infiniteQuery, swr, swrMutation, safe };
const routes = [
  a.request.get("byId", "/users/:id", (req) => typeof req === "string" ? "none" : req.params.id),
];
const users = a.router({ name: "users", routes, adapters });

test("a call with no template values compiles directly, through each adapter and in InferArgs", async () => {
  const args: InferArgs<typeof users, "get", "byId"> = [];
  const results = [
    users.get("byId", ...args),
    users.get("byId"),
    users.query.get("byId").queryFn(),
    users.mutation.get("byId").mutationFn(),
    users.infiniteQuery.get("byId", () => [], 0).queryFn(),
    users.swr.get("byId")[1](),
    (users.swrMutation.get("byId")[1] as () => Promise<string>)(),
    users.safe.get("byId").then((result) => result.orThrow()),
  ];
  assert.deepEqual(await Promise.all(results), Array(results.length).fill("none"));
});

test("a key and ctx.args are typed with a template's optional values", async () => {
  const ids = [
    users.query.get("byId", { id: 7 }).queryKey[1].id,
    users.queryKey.get("byId", { id: 7 })[1].id,
    users.swr.get("byId", { id: 7 })[0][1].id,
  ];
  expectTypeOf(ids[0]!).not.toBeAny();
  assert.deepEqual(ids, [7, 7, 7]);

  const seen: unknown[] = [];
  const logged = a.router({
    name: "users",
    routes,
    middleware: [(ctx, next) => {
      expectTypeOf<typeof ctx.args[0]["id"]>().extract<PathValue>().toEqualTypeOf<PathValue>();
      seen.push(ctx.args.length === 0 ? "none" : ctx.args[0].id);
      void (() => users.get(ctx.route, ...ctx.args));
      return next();
    }],
    interceptors: { args: (args) => seen.length === 1 ? args : [] },
  });
  assert.deepEqual([await logged.get("byId", { id: 7 }), await logged.get("byId")], [7, "none"]);
  assert.deepEqual(seen, [7, "none"]);
});

test("{} gives an interceptor the params to fill, unless the types require the values", async (t) => {
  const server = await serve(t);
  const url: string = "/t/:tenant";
  const router = a.router({
    name: "r",
    routes: [
      a.request.get("string", url, resolve),
      a.request.get("inline", "/t/:tenant", (req, ctx) => resolve(req, ctx)),
      a.request.get("typed", "/t/:tenant", resolve<unknown>),
      a.request.get("plain", "/t", resolve),
    ],
    interceptors: {
      fn: (req) => {
        if (typeof req !== "string") (req as RequestConfig).params!.tenant = "acme";
        return req;
      },
    },
    adapters,
  }).with({ baseURL: server.url });
  await router.get("string", {});
  await router.get("inline", {});
  await router.safe.get("string", {});
  await router.safe.get("inline", {});
  await router.query.get("string", {}).queryFn();
  await router.query.get("inline", {}).queryFn();
  await router.swr.get("string", {})[1]();
  await router.swr.get("inline", {})[1]();
  assert.deepEqual(server.received.map(({ url }) => url), Array(8).fill("/t/acme"));

  expectTypeOf<InferArgs<typeof router, "get", "string">>().toEqualTypeOf<[]>();
  // @ts-expect-error: with resolve<T>, a missing value is a mistake
  await router.get("typed", {});
  // @ts-expect-error: no template
  await router.get("plain", {});
  // @ts-expect-error: only the empty object
  await router.get("inline", { other: 1 });
});

test("a spread that replaces fn drops the forms that its url allowed", async () => {
  const url: string = "/t";
  const router = a.router({
    name: "r",
    routes: [
      { ...routes[0]!, fn: (page?: number) => `/${page}`, resolver: (url: string) => url },
      {
        ...a.request.get("string", url),
        fn: (id: number) => `/${id}`,
        resolver: (url: string) => url,
      },
    ],
    middleware: [(ctx, next) => {
      if (ctx.route === "byId") expectTypeOf(ctx.args[0]).toEqualTypeOf<number | undefined>();
      return next();
    }],
  });
  assert.equal(await router.get("byId", 2), "/2");
  // @ts-expect-error: it takes a number now
  await router.get("string", {});
});
