import assert from "node:assert/strict";
import { test } from "node:test";
import { carrying, list, number, object, ref, text } from "#support/documents.ts";
import { bytesOf, withClient } from "#support/generated.ts";
import { serve } from "#support/server.ts";
import { collect } from "#support/streams.ts";

const SSE = "text/event-stream";
const offering = (content: object) => ({ get: { responses: { 200: { content } } } });
const eventOf = (contentSchema: object) =>
  object({
    event: text,
    data: { type: "string", contentMediaType: "application/json", contentSchema },
  });

const PROGRAM = `
import type { ItemStream } from "@hulla/api";
import { openapiStream } from "@hulla/api-request/openapi";
export const live = api({ context: { baseURL: "" } }).router({ name: "live", routes: openapiStream<paths>(rules), adapters: { failed } });
type Item<P extends keyof typeof live["~routes"]["get"]> = InferResult<typeof live, "get", P> extends Promise<ItemStream<infer T>> ? T : never;
`;

test("an item is typed by itemSchema, else by the media type's schema, else as unknown", async (t) => {
  const paths = {
    "/events": offering({
      [SSE]: {
        itemSchema: {
          oneOf: [ref("Event"), eventOf(number), object({ data: { const: "[DONE]" } })],
        },
      },
    }),
    "/bare": offering({ [SSE]: { itemSchema: object({ data: text }) } }),
    "/lines": offering({ "application/jsonl": { itemSchema: text } }),
    "/listed": offering({ "application/x-ndjson": { schema: list(ref("Chunk")) } }),
    "/schema": offering({ [SSE]: { schema: ref("Chunk") } }),
    "/text": offering({ [SSE]: { schema: text } }),
    "/broken": offering({ [SSE]: { itemSchema: ref("Gone") } }),
    "/whole": offering({ "application/json": { schema: number } }),
    "/either": {
      post: {
        requestBody: carrying(object({ prompt: text })),
        responses: {
          200: {
            content: { "application/json": { schema: number }, [SSE]: { schema: ref("Chunk") } },
          },
          429: carrying(text),
        },
      },
    },
  };
  const schemas = { Chunk: object({ word: text }), Event: eventOf(ref("Chunk")) };
  const { live, client, warnings } = await withClient(
    t,
    bytesOf({ openapi: "3.2.0", paths, components: { schemas } }),
    `${PROGRAM}
    expectTypeOf<Item<"/events">>().toEqualTypeOf<{ word: string } | number>();
    expectTypeOf<Item<"/lines">>().toEqualTypeOf<string>();
    expectTypeOf<Item<"/listed" | "/schema">>().toEqualTypeOf<{ word: string }>();
    expectTypeOf<[Item<"/bare">, Item<"/text">, Item<"/broken">]>().toEqualTypeOf<[unknown, unknown, unknown]>();
    expectTypeOf<InferResult<typeof live, "post", "/either">>().toEqualTypeOf<Promise<ItemStream<{ word: string }>>>();
    // Read whole, they are what they were.
    expectTypeOf<[Output<"post", "/either">, Output<"get", "/schema">]>().toEqualTypeOf<[number, string]>();
    // @ts-expect-error: it offers no stream
    () => live.get("/whole");
    // @ts-expect-error: that is no status
    (error: unknown) => live.failed.post("/either", error, "stream");
  `,
  );
  assert.match(warnings.join("\n"), /^.*~1broken.*points to nothing.*; that type is unknown$/);

  const server = await serve(
    t,
    (res, { headers }) =>
      headers.accept!.includes(SSE)
        ? res.writeHead(200, { "content-type": SSE }).end('data: {"word":"a"}\n\n')
        : res.writeHead(200, {
          "content-type": headers.accept === "application/jsonl"
            ? headers.accept
            : "application/json",
        }).end("7"),
  );
  const [streams, whole] = [live, client].map((router) => router.with({ baseURL: server.url }));
  const body = { prompt: "hi" };
  assert.deepEqual(await collect(await streams.post("/either", { body })), [{ word: "a" }]);
  assert.deepEqual([server.last().body, await whole.post("/either", { body })], [
    '{"prompt":"hi"}',
    7,
  ]);
  assert.deepEqual(await collect(await streams.get("/lines")), [7]);
});
