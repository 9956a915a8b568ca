// GitHub's published `paths`, with no generator and no rules.
import { createClient } from "#support/react.ts";
import assert from "node:assert/strict";
import { test } from "node:test";
import type { components, paths } from "@octokit/openapi-types";
import { expectTypeOf } from "expect-type";
import { api } from "@hulla/api";
import { infiniteQuery, mutation, partial, query, queryFilter, queryKey } from "@hulla/api-query";
import { failed, openapi, openapiFull } from "@hulla/api-request/openapi";
import { keyFilter, mutation as swrMutation, swr, swrInfinite } from "@hulla/api-swr";
import { safe } from "@hulla/control/adapter";
import { json, type Reply, serve } from "#support/server.ts";

type Issue = components["schemas"]["issue"];
const ISSUES = "/repos/{owner}/{repo}/issues";
const path = { owner: "o", repo: "r" };
const a = api({ context: { baseURL: "" } });
const adapters = {
  query,
  infiniteQuery,
  mutation,
  queryKey,
  queryFilter,
  swr,
  swrInfinite,
  swrMutation,
  keyFilter,
  safe,
  failed,
};
const github = a.router({ name: "gh", routes: openapi<paths>(), adapters });

/** Serves three pages of one issue each, and responds 422 to an empty title. */
const mockGitHub: Reply = (res, { method, url, headers, body }) => {
  if (method === "DELETE") return res.writeHead(204).end();
  if (url === "/zen") return res.writeHead(200, { "content-type": "text/plain" }).end("Be calm");
  if (method === "POST") {
    return JSON.parse(body).title
      ? json(res, { number: 4 }, 201)
      : json(res, { message: "Invalid" }, 422);
  }
  const next = new URL(url, `http://${headers.host}`);
  const page = Number(next.searchParams.get("page") ?? 1);
  next.searchParams.set("page", `${page + 1}`);
  if (page < 3) res.setHeader("link", `<${next}>; rel="next"`);
  json(res, [{ number: page }]);
};

test("every adapter has the operation's exact types", async (t) => {
  const gh = github.with({ baseURL: (await serve(t, mockGitHub)).url });
  const [getKey, fetchPage] = gh.swrInfinite.get(
    ISSUES,
    (index) => [{ path, query: { page: index + 1 } }],
  );
  const lists = [
    await gh.get(ISSUES, { path, query: { state: "open" } }),
    await createClient().fetchQuery(gh.query.get(ISSUES, { path })),
    await gh.infiniteQuery.get(ISSUES, (page) => [{ path, query: { page } }], 1).queryFn(),
    await gh.swr.get(ISSUES, { path })[1](),
    await fetchPage(getKey(0, null)!),
    (await gh.safe.get(ISSUES, { path })).orThrow(),
  ] as const;
  expectTypeOf(lists).toEqualTypeOf<
    readonly [Issue[], Issue[], Issue[], Issue[], Issue[], Issue[]]
  >();
  assert.deepEqual(lists, Array(6).fill([{ number: 1 }]));

  const input = { path, body: { title: "Tea" } };
  const created = [
    await gh.mutation.post(ISSUES).mutationFn(input),
    await gh.swrMutation.post(ISSUES)[1](null, { arg: input }),
  ] as const;
  expectTypeOf(created).toEqualTypeOf<readonly [Issue, Issue]>();
  const others = [
    await gh.get("/zen"),
    await gh.delete("/repos/{owner}/{repo}", { path }),
  ] as const;
  expectTypeOf(others).toEqualTypeOf<readonly [string, undefined]>();
  assert.deepEqual([created, others], [[{ number: 4 }, { number: 4 }], ["Be calm", undefined]]);

  const error: unknown = (await gh.safe.post(ISSUES, { path, body: { title: "" } })).unwrap();
  assert.ok(gh.failed.post(ISSUES, error, 422));
  expectTypeOf(error.data).toEqualTypeOf<components["schemas"]["validation-error"]>();
  assert.equal(error.data.message, "Invalid");
});

test("query keys and filters work on OpenAPI routes", () => {
  const { queryKey: key } = github.query.get(ISSUES, { path, query: { page: 2 } });
  expectTypeOf(key[0]).toEqualTypeOf<`get/gh/${typeof ISSUES}`>();
  expectTypeOf(key[1].path).toEqualTypeOf<{ owner: string; repo: string }>();
  assert.deepEqual(github.queryKey.get(ISSUES), [key[0]]);
  assert.deepEqual(
    [key, ["get/gh/old//zen"]].map((queryKey) => github.queryFilter().predicate({ queryKey })),
    [true, false],
  );
  assert.equal(github.keyFilter.get(ISSUES, partial({ path: { owner: "o" } }))(key), true);
});

test("a wrong path, method, parameter name or value is a type error", async (t) => {
  const gh = github.with({ baseURL: (await serve(t, mockGitHub)).url });
  const calls = [
    // @ts-expect-error: no such path
    gh.get("/repos/{owner}/{repo}/isues", { path }),
    // @ts-expect-error: no such method on it
    gh.put("/zen"),
    // @ts-expect-error: the path's values are required
    gh.get(ISSUES),
    // @ts-expect-error: one of them is missing
    gh.get(ISSUES, { path: { owner: "o" } }),
    // @ts-expect-error: no such parameter
    gh.get(ISSUES, { path, query: { stat: "open" } }),
    // @ts-expect-error: no such value
    gh.get(ISSUES, { path, query: { state: "shut" } }),
    // @ts-expect-error: it takes no body
    gh.get(ISSUES, { path, body: {} }),
    // @ts-expect-error: the title is required
    gh.post(ISSUES, { path, body: {} }),
    // @ts-expect-error: it takes nothing
    gh.get("/zen", { query: { a: 1 } }),
  ];
  // The calls that would send a malformed request also reject at run time.
  const rejected = (await Promise.allSettled(calls)).flatMap(({ status }, index) =>
    status === "rejected" ? [index] : []
  );
  assert.deepEqual(rejected, [2, 3, 6, 7]);
});

test("middleware narrows by the path, and an interceptor may change the request", async (t) => {
  const server = await serve(t, mockGitHub);
  const owners: string[] = [];
  const gh = a.router({
    name: "gh",
    routes: openapi<Pick<paths, typeof ISSUES | "/zen">>(),
    middleware: [(ctx, next) => {
      if (ctx.route === ISSUES) owners.push(ctx.args[0].path.owner);
      return next();
    }],
    interceptors: { fn: (req) => ({ ...req, params: { key: "k" } }) },
  }).with({ baseURL: server.url });
  await gh.get(ISSUES, { path });
  assert.deepEqual([owners, server.last().url], [["o"], "/repos/o/r/issues?key=k"]);
});

test("openapiFull and infiniteQuery paginate by the Link header", async (t) => {
  const gh = a.router({ name: "gh", routes: openapiFull<paths>(), adapters: { infiniteQuery } })
    .with({ baseURL: (await serve(t, mockGitHub)).url });
  const { pages } = await createClient().fetchInfiniteQuery({
    ...gh.infiniteQuery.get(ISSUES, (page) => [{ path, query: { page } }], 1),
    getNextPageParam: ({ headers }) =>
      Number(headers.link?.match(/[?&]page=(\d+)[^>]*>; rel="next"/)?.[1]) || null,
    pages: 9,
  });
  expectTypeOf(pages[0]!.data).toEqualTypeOf<Issue[]>();
  assert.deepEqual(pages.map(({ data, status }) => [data[0]!.number, status]), [
    [1, 200],
    [2, 200],
    [3, 200],
  ]);
});
