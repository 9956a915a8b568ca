import assert from "node:assert/strict";
import { test } from "node:test";
import {
  bodyWith,
  createDocument,
  file,
  list,
  number,
  object,
  ref,
  text,
} from "#support/documents.ts";
import { generateClient, toBytes } from "#support/generated.ts";
import { type Owner, serve } from "#support/server.ts";
import { collect } from "#support/streams.ts";

const SSE = "text/event-stream";
const getWithContent = (content: object) => ({ get: { responses: { 200: { content } } } });
const eventWith = (contentSchema: object) =>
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

test("a stream's item is typed by itemSchema, else by the media type's schema, else as unknown", async (t) => {
  const paths = {
    "/events": getWithContent({
      [SSE]: {
        itemSchema: {
          oneOf: [ref("Event"), eventWith(number), object({ data: { const: "[DONE]" } })],
        },
      },
    }),
    "/bare": getWithContent({ [SSE]: { itemSchema: object({ data: text }) } }),
    "/lines": getWithContent({ "application/jsonl": { itemSchema: text } }),
    "/listed": getWithContent({ "application/x-ndjson": { schema: list(ref("Chunk")) } }),
    "/schema": getWithContent({ [SSE]: { schema: ref("Chunk") } }),
    "/text": getWithContent({ [SSE]: { schema: text } }),
    "/broken": getWithContent({ [SSE]: { itemSchema: ref("Gone") } }),
    "/whole": getWithContent({ "application/json": { schema: number } }),
    "/either": {
      post: {
        requestBody: bodyWith(object({ prompt: text })),
        responses: {
          200: {
            content: { "application/json": { schema: number }, [SSE]: { schema: ref("Chunk") } },
          },
          429: bodyWith(text),
        },
      },
    },
  };
  const schemas = { Chunk: object({ word: text }), Event: eventWith(ref("Chunk")) };
  const { live, client, warnings } = await generateClient(
    t,
    toBytes({ openapi: "3.2.0", paths, components: { schemas } }),
    `${PROGRAM}
    expectTypeOf<Item<"/events">>().toEqualTypeOf<{ word: string } | number>();
    expectTypeOf<Item<"/lines">>().toEqualTypeOf<string>();
    expectTypeOf<Item<"/listed" | "/schema">>().toEqualTypeOf<{ word: string }>();
    expectTypeOf<[Item<"/bare">, Item<"/text">, Item<"/broken">]>().toEqualTypeOf<[unknown, unknown, unknown]>();
    expectTypeOf<InferResult<typeof live, "post", "/either">>().toEqualTypeOf<Promise<ItemStream<{ word: string }>>>();
    // With openapi(), the results keep the type of the whole body.
    expectTypeOf<[Output<"post", "/either">, Output<"get", "/schema">]>().toEqualTypeOf<[number, string]>();
    // @ts-expect-error: it offers no stream
    () => live.get("/whole");
    // @ts-expect-error: "stream" is not a status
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

const NDJSON = "application/x-ndjson";
const CHUNK = "{ word: string }";
const chunk = ref("Chunk");
const NAMED = {
  Chunk: object({ word: text }),
  Batch: list(chunk),
  Envelope: object({ event: text, id: text, data: {} }),
};

/** Generates a stream for each case, asserts its item's type, and returns the router and the warnings. */
function generateStreams(
  t: Owner,
  cases: [type: string, schema: object, item: string][],
  openapi = "3.1.0",
) {
  const paths = cases.map((
    [type, schema],
    index,
  ) => [`/${index}`, getWithContent({ [type]: { schema } })]);
  const lines = cases.map(([, , item], index) =>
    `expectTypeOf<Item<"/${index}">>().toEqualTypeOf<${item}>();`
  );
  const document = { openapi, paths: Object.fromEntries(paths), components: { schemas: NAMED } };
  return generateClient(t, toBytes(document), PROGRAM + lines.join("\n"));
}

test("where the schema describes a whole event or the whole stream, an item has the payload's type", async (t) => {
  const named = (event: string, data: object) => object({ event: { const: event }, data });
  const done = { enum: ["[DONE]"] };
  const { live, warnings } = await generateStreams(t, [
    [SSE, object({ event: text, data: chunk }), CHUNK],
    [SSE, list(chunk), CHUNK],
    [SSE, object({ id: text, retry: number, data: chunk }, []), CHUNK],
    [SSE, object({ data: { ...text, contentSchema: chunk } }), CHUNK],
    [SSE, { allOf: [ref("Envelope"), object({ data: chunk })] }, CHUNK],
    [SSE, object({ event: text, data: { oneOf: [chunk, done] } }), CHUNK],
    [SSE, {
      oneOf: [
        named("word", chunk),
        named("count", number),
        named("end", done),
        object({ event: { const: "ping" } }),
      ],
    }, `${CHUNK} | number`],
    [SSE, object({ event: text, data: list(chunk) }), `${CHUNK}[]`],
    [SSE, object({ event: text, data: text }), "unknown"],
    [SSE, { oneOf: [named("word", chunk), named("other", {})] }, "unknown"],
    [SSE, list(object({ event: text, comment: text, data: chunk })), CHUNK],
    [SSE, list(list(chunk)), `${CHUNK}[]`],
    [SSE, list(text), "unknown"],
    [SSE, { type: "array" }, "unknown"],
    [NDJSON, list(chunk), CHUNK],
    [SSE, object({ audio: file }), "{ audio: string }"],
  ]);
  assert.deepEqual(warnings, []);
  const { url } = await serve(
    t,
    (res) => res.writeHead(200, { "content-type": SSE }).end('event: word\ndata: {"word":"a"}\n\n'),
  );
  for (const path of ["/0", "/1"]) {
    assert.deepEqual(await collect(await live.with({ baseURL: url }).get(path)), [{ word: "a" }]);
  }

  await generateStreams(t, [
    [SSE, object({ event: text, data: chunk }), CHUNK],
    [SSE, list(object({ data: chunk })), CHUNK],
    [SSE, list(chunk), CHUNK],
  ], "3.2.0");
});

test("a Swagger event stream that is declared as an array has the array's item type", async (t) => {
  const get = { produces: [SSE], responses: { 200: { schema: list(NAMED.Chunk) } } };
  await generateClient(
    t,
    toBytes({ swagger: "2.0", paths: { "/": { get } } }),
    `${PROGRAM} expectTypeOf<Item<"/">>().toEqualTypeOf<${CHUNK}>();`,
  );
});

test("a schema that cannot describe an event or a whole stream is the item's own type", async (t) => {
  const { warnings } = await generateStreams(t, [
    [
      SSE,
      object({ event: text, data: number, at: text }),
      "{ event: string; data: number; at: string }",
    ],
    [SSE, object({ event: chunk, data: number }), `{ event: ${CHUNK}; data: number }`],
    [SSE, object({ event: text, id: text }), "{ event: string; id: string }"],
    [NDJSON, object({ event: text, data: number }), "{ event: string; data: number }"],
    [NDJSON, { prefixItems: [text, number] }, "[string, number]"],
  ]);
  assert.deepEqual(warnings, []);
});

test("where a stream's schema is ambiguous, an item's type is a union, with a warning", async (t) => {
  const { warnings } = await generateStreams(t, [
    [SSE, object({ data: chunk }), `${CHUNK} | { data: ${CHUNK} }`],
    [SSE, object({ id: text, data: number }), "number | { id: string; data: number }"],
    [
      SSE,
      { oneOf: [object({ event: text, data: number }), chunk] },
      `number | { event: string; data: number } | ${CHUNK}`,
    ],
    [SSE, ref("Batch"), `${CHUNK} | ${CHUNK}[]`],
    [NDJSON, list(number), "number | number[]"],
  ]);
  assert.deepEqual(warnings, [
    "GET /0: its stream's schema may describe a whole event or only its data, so an item's type allows both (3 of this kind, also at GET /1, GET /2)",
    "GET /3: its stream's array may describe the whole stream or one item, so an item's type allows both (2 of this kind, also at GET /4)",
  ]);
});

test("the items of two successes with the same media type are a union", async (t) => {
  const responses = { 200: bodyWith(chunk, SSE), 201: bodyWith(number, SSE) };
  await generateClient(
    t,
    createDocument({ "/": { get: { responses } } }, NAMED),
    `${PROGRAM} expectTypeOf<Item<"/">>().toEqualTypeOf<${CHUNK} | number>();`,
  );
});
