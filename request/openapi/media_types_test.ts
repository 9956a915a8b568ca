// The shared table of media types, with `paths` as openapi-typescript writes them.
// openapi/media_types_test.ts runs the same table on a generated file.
import assert from "node:assert/strict";
import { test } from "node:test";
import { expectTypeOf } from "expect-type";
import { api, type InferArgs, type InferResult } from "@hulla/api";
import { uploadProgress } from "@hulla/api-request";
import { openapi, openapiStream, type Rules } from "@hulla/api-request/openapi";
import {
  MEDIA_CASES,
  type MEDIA_KINDS,
  type MediaType,
  STREAM_TYPES,
  toComparable,
  toStreamBody,
} from "#support/media_types.ts";
import { anyOperations } from "#support/operations.ts";
import { type Owner, serve } from "#support/server.ts";
import { collect } from "#support/streams.ts";

type Item = { n: number };
type Body<Type extends string> = { content: Record<Type, Item> };
type paths = {
  [Type in MediaType as `/${Type}`]: {
    post: { requestBody: Body<Type>; responses: { 200: Body<Type> } };
    get: { responses: { 200: Body<Type> } };
  };
};
const ITEM = '{"n":1}';

/** A server that responds with the content type in the path. */
function serveByPath(t: Owner, getBody: (type: string) => string) {
  return serve(t, (res, { url }) => {
    const type = decodeURIComponent(url.slice(1));
    res.writeHead(200, { "content-type": type }).end(getBody(type));
  });
}

test("with no rules, each media type is read and typed as the shared table says", async (t) => {
  const client = api().router({ name: "client", routes: openapi<paths>() });
  type Results = { [Type in MediaType]: Awaited<InferResult<typeof client, "get", `/${Type}`>> };
  // `otherJSON` is parsed, but these `paths` keep the type that they have always had.
  type ByKind = { json: Item; otherJSON: Blob; text: string; otherText: Blob; blob: Blob };
  expectTypeOf<Results>().toEqualTypeOf<
    { [Type in MediaType]: ByKind[typeof MEDIA_KINDS[Type]] }
  >();

  const { get } = anyOperations({ baseURL: (await serveByPath(t, () => ITEM)).url });
  const blob = { blob: ITEM };
  const byKind = { json: { n: 1 }, otherJSON: { n: 1 }, text: ITEM, otherText: blob, blob };
  for (const [type, kind] of MEDIA_CASES) {
    assert.deepEqual(await toComparable(await get(`/${type}`)), byKind[kind], type);
  }
});

test("a request body is typed and serialized as JSON only under the shared table's JSON types", async (t) => {
  const client = api().router({ name: "client", routes: openapi<paths>() });
  type TakesItem = {
    [Type in MediaType]: [{ body: Item }] extends InferArgs<typeof client, "post", `/${Type}`>
      ? Type
      : never;
  }[MediaType];
  type JSONType = {
    [Type in MediaType]: typeof MEDIA_KINDS[Type] extends "json" ? Type : never;
  }[MediaType];
  expectTypeOf<TakesItem>().toEqualTypeOf<JSONType | "application/x-www-form-urlencoded">();

  const server = await serve(t);
  const { post } = anyOperations({ baseURL: server.url });
  for (const [contentType, kind] of MEDIA_CASES) {
    await post("/", { contentType, body: "tea" });
    const isJSON = kind === "json" || kind === "otherJSON";
    assert.equal(server.last().body, isJSON ? '"tea"' : "tea", contentType);
  }
});

test("stringOrBlob and jsonOrTextOrBlob return a string for the shared table's JSON and text types", async (t) => {
  const { url } = await serveByPath(t, () => "tea");
  for (const read of ["stringOrBlob", "jsonOrTextOrBlob"] as const) {
    const { get } = anyOperations({ baseURL: url }, { defaults: { read } } satisfies Rules);
    for (const [type, kind] of MEDIA_CASES) {
      const expected = kind === "blob" ? { blob: "tea" } : "tea";
      assert.deepEqual(await toComparable(await get(`/${type}`)), expected, `${read} ${type}`);
    }
  }
});

test("openapiStream types and reads exactly the shared table's stream types", async (t) => {
  const { url } = await serveByPath(t, (type) => toStreamBody(type, ITEM));
  const live = api({ context: { baseURL: url } }).router({
    name: "live",
    routes: openapiStream<paths>(),
  });
  type StreamPath = `/${typeof STREAM_TYPES[number]}`;
  expectTypeOf<keyof typeof live["~routes"]["get"]>().toEqualTypeOf<StreamPath>();
  for (const [type] of MEDIA_CASES) {
    const call = live.get(`/${type}` as StreamPath);
    if (STREAM_TYPES.some((each) => each === type)) {
      assert.deepEqual(await collect(await call), [{ n: 1 }], type);
    } else await assert.rejects(call, /is not a stream/, type);
  }
});

test("uploadProgress's XMLHttpRequest returns at the headers for exactly the shared table's stream types", async (t) => {
  let responseType = "";
  /** A stub that receives the response's headers and then fails, without using the network. */
  class HeadersOnly extends EventTarget {
    upload = new EventTarget();
    readyState = 2;
    status = 200;
    responseURL = "https://shop.example/";
    open(): void {}
    setRequestHeader(): void {}
    abort(): void {}
    getAllResponseHeaders = () => `content-type: ${responseType}\r\n`;
    send(): void {
      this.dispatchEvent(new Event("readystatechange"));
      this.dispatchEvent(new Event("error"));
    }
  }
  Reflect.set(globalThis, "XMLHttpRequest", HeadersOnly);
  t.after(() => Reflect.deleteProperty(globalThis, "XMLHttpRequest"));

  const streamed: string[] = [];
  for ([responseType] of MEDIA_CASES) {
    const init = { method: "POST", body: "a", headers: { accept: `image/*, ${responseType}` } };
    await uploadProgress(() => {})("https://shop.example/", init).then(
      () => streamed.push(responseType),
      (error) => assert.equal(error.message, "Failed to fetch"),
    );
  }
  assert.deepEqual(streamed, STREAM_TYPES);
});
