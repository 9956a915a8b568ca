import { createClient } from "#support/react.ts";
import assert from "node:assert/strict";
import { test } from "node:test";
import { expectTypeOf } from "expect-type";
import { api } from "@hulla/api";
import { liveQuery, streamedQuery } from "@hulla/api-query";
import { request, resolveStream } from "@hulla/api-request";
import { openapiStream } from "@hulla/api-request/openapi";
import { serve } from "#support/server.ts";

type paths = {
  "/ticks": { get: { responses: { 200: { content: { "application/jsonl": number } } } } };
};

test("they take a request's stream and an OpenAPI operation's", async (t) => {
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
  const written = a.router({ name: "written", routes, adapters });
  const documented = a.router({ name: "documented", routes: openapiStream<paths>(), adapters });
  const client = createClient();

  const lists = [
    await client.fetchQuery(written.streamedQuery.get("ticks")),
    await client.fetchQuery(documented.streamedQuery.get("/ticks")),
  ];
  const latest = [
    await client.fetchQuery(written.liveQuery.get("ticks")),
    await client.fetchQuery(documented.liveQuery.get("/ticks")),
  ];
  expectTypeOf(lists).toEqualTypeOf<number[][]>();
  expectTypeOf(latest).toEqualTypeOf<(number | null)[]>();
  assert.deepEqual([lists, latest], [[[1, 2], [1, 2]], [2, 2]]);
});
