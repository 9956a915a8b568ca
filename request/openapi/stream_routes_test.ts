import assert from "node:assert/strict";
import { test } from "node:test";
import { expectTypeOf } from "expect-type";
import { api, type ItemStream } from "@hulla/api";
import { failed, openapiStream } from "@hulla/api-request/openapi";
import { failureOf } from "#support/send.ts";
import { json, serve } from "#support/server.ts";
import { collect } from "#support/streams.ts";

type paths = {
  "/ticks": {
    get: {
      parameters: { query: { from: number } };
      responses: {
        200: { content: { "application/x-ndjson": { at: number } } };
        422: { content: { "application/json": { least: number } } };
      };
    };
  };
};

test("openapiStream works without rules, and failed narrows its error response", async (t) => {
  const server = await serve(t, (res, { url }) => {
    if (url.endsWith("-1")) json(res, { least: 0 }, 422);
    else res.writeHead(200, { "content-type": "application/x-ndjson" }).end('{"at":1}');
  });
  const live = api({ context: { baseURL: server.url } })
    .router({ name: "live", routes: openapiStream<paths>(), adapters: { failed } });
  const stream = await live.get("/ticks", { query: { from: 0 } });
  expectTypeOf(stream).toEqualTypeOf<ItemStream<{ at: number }>>();
  assert.deepEqual(await collect(stream), [{ at: 1 }]);
  assert.match(server.last().headers.accept!, /application\/x-ndjson/);

  const error = await failureOf(live.get("/ticks", { query: { from: -1 } }));
  assert.ok(live.failed.get("/ticks", error, 422));
  assert.deepEqual(error.data satisfies { least: number }, { least: 0 });
});
