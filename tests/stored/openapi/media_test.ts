// Release 2.2.0 (commit 264c15c) generated media.ts from media.yaml, and these tests passed on that
// release. media.ts is never generated again.
import assert from "node:assert/strict";
import { test } from "node:test";
import { expectTypeOf } from "expect-type";
import { api, type InferArgs, type ItemStream } from "@hulla/api";
import { failed, openapi, openapiStream } from "@hulla/api-request/openapi";
import { failureOf } from "#support/send.ts";
import { type Owner, serve } from "#support/server.ts";
import { collect } from "#support/streams.ts";
import { type paths, rules } from "./media.ts";

type Chunk = { word: string };
type Bytes = Blob | ArrayBuffer | ArrayBufferView;
const chunk = { word: "tea" };
const CHUNK = JSON.stringify(chunk);

/** Creates the stored file's routers, and a server that always sends this response. */
async function connect(t: Owner, type: string, body: string, status = 200) {
  const server = await serve(t, (res) => res.writeHead(status, { "content-type": type }).end(body));
  const a = api({ context: { baseURL: server.url } });
  return {
    server,
    whole: a.router({ name: "whole", routes: openapi<paths>(rules), adapters: { failed } }),
    live: a.router({ name: "live", routes: openapiStream<paths>(rules) }),
  };
}

test("a file from 2.2.0 streams server-sent events and NDJSON", async (t) => {
  const sse = await connect(t, "text/event-stream", `data: ${CHUNK}\n\n`);
  const events = await sse.live.get("/events");
  expectTypeOf(events).toEqualTypeOf<ItemStream<Chunk>>();
  assert.deepEqual(await collect(events), [chunk]);
  assert.equal(sse.server.last().headers.accept, "text/event-stream");
  const text = await sse.whole.get("/events");
  expectTypeOf(text).toEqualTypeOf<string>();
  assert.equal(text, `data: ${CHUNK}\n\n`);

  const ndjson = await connect(t, "application/x-ndjson", `${CHUNK}\n${CHUNK}`);
  const lines = await ndjson.live.post("/events", { body: chunk });
  expectTypeOf(lines).toEqualTypeOf<ItemStream<Chunk>>();
  assert.deepEqual(await collect(lines), [chunk, chunk]);
  expectTypeOf(() => ndjson.whole.post("/events", { body: chunk })).returns.resolves.toBeNumber();
});

test("a file from 2.2.0 keeps its item types where each event's data is an envelope or an array", async (t) => {
  const envelope = { event: "word", data: chunk };
  const wrapped = await connect(t, "text/event-stream", `data: ${JSON.stringify(envelope)}\n\n`);
  const envelopes = await wrapped.live.get("/envelopes");
  expectTypeOf(envelopes).toEqualTypeOf<ItemStream<{ event: string; data: Chunk }>>();
  assert.deepEqual(await collect(envelopes), [envelope]);

  const batched = await connect(t, "text/event-stream", `data: [${CHUNK}]\n\n`);
  const lists = await batched.live.get("/lists");
  expectTypeOf(lists).toEqualTypeOf<ItemStream<Chunk[]>>();
  assert.deepEqual(await collect(lists), [[chunk]]);
});

test("a file from 2.2.0 sends a body in the chosen content type", async (t) => {
  const { server, whole } = await connect(t, "text/plain", "", 204);
  const [MERGE, FORM] = [
    "application/merge-patch+json",
    "application/x-www-form-urlencoded",
  ] as const;
  const AMZ = "application/x-amz-json-1.1";
  const results = [
    await whole.patch("/choice", { body: chunk }),
    await whole.patch("/choice", { contentType: MERGE, body: chunk }),
    await whole.patch("/choice", { contentType: FORM, body: chunk }),
    await whole.patch("/choice", { contentType: AMZ, body: new TextEncoder().encode(CHUNK) }),
    await whole.patch("/choice", { contentType: "text/plain", body: "tea" }),
    await whole.patch("/choice", { contentType: "image/png", body: new Blob(["png"]) }),
  ];
  expectTypeOf(results).toEqualTypeOf<undefined[]>();
  assert.deepEqual(results, Array(6).fill(undefined));
  assert.deepEqual(server.received.map(({ headers, body }) => [headers["content-type"], body]), [
    ["application/json", CHUNK],
    [MERGE, CHUNK],
    [FORM, "word=tea"],
    [AMZ, CHUNK],
    ["text/plain", "tea"],
    ["image/png", "png"],
  ]);
  // @ts-expect-error: a text body is a string
  void (() => whole.patch("/choice", { contentType: "text/plain", body: chunk }));
});

test("a file from 2.2.0 reads an underspecified body by its content type", async (t) => {
  const cases = [
    ["/word", "application/json", '"up"', "up"],
    ["/word", "application/json", "null", null],
    ["/word", "text/plain", '"up"', "up"],
    ["/word", "application/octet-stream", "up", "up"],
    ["/anything", "application/json", CHUNK, chunk],
    ["/anything", "text/html", CHUNK, chunk],
    ["/anything", "text/csv", "[1]", "[1]"],
    ["/anything", "text/plain", "", undefined],
  ] as const;
  for (const [path, type, body, expected] of cases) {
    assert.deepEqual(await (await connect(t, type, body)).whole.get(path), expected);
  }
  const { whole } = await connect(t, "application/pdf", "%PDF");
  expectTypeOf(() => whole.get("/word")).returns.resolves.toEqualTypeOf<string | null>();
  const file = await whole.get("/anything");
  expectTypeOf(file).toBeUnknown();
  assert.equal(await (file as Blob).text(), "%PDF");
});

test("a file from 2.2.0 returns a string where the document offers a string or a download", async (t) => {
  const responses = [
    ["application/json", '"dGVh"'],
    ["text/plain", "dGVh"],
    ["application/octet-stream", "dGVh"],
  ] as const;
  for (const [type, body] of responses) {
    const { whole } = await connect(t, type, body);
    const results = [await whole.get("/video"), await whole.get("/bytes")];
    expectTypeOf(results).toEqualTypeOf<string[]>();
    assert.deepEqual(results, ["dGVh", "dGVh"]);
  }
});

test("a file from 2.2.0 sends and returns bytes for AWS's JSON type and for SDP", async (t) => {
  const cases = [["/amz", "application/x-amz-json-1.1"], ["/sdp", "application/sdp"]] as const;
  for (const [path, type] of cases) {
    const { server, whole } = await connect(t, type, CHUNK);
    expectTypeOf<InferArgs<typeof whole, "post", "/amz" | "/sdp">[0]["body"]>()
      .toEqualTypeOf<Bytes>();
    const result = await whole.post(path, { body: new Blob([CHUNK]) });
    expectTypeOf(result).toEqualTypeOf<Blob>();
    const { headers, body } = server.last();
    assert.deepEqual([headers["content-type"], body, await result.text()], [type, CHUNK, CHUNK]);
  }

  const { whole } = await connect(t, "application/x-amz-json-1.1", CHUNK, 400);
  const error = await failureOf(whole.post("/amz", { body: new Blob([CHUNK]) }));
  assert.ok(whole.failed.post("/amz", error, 400));
  expectTypeOf(error.data).toEqualTypeOf<Chunk>();
  assert.deepEqual(error.data, chunk);
});
