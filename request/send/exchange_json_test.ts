import assert from "node:assert/strict";
import { test } from "node:test";
import {
  type EncodedCall,
  exchangeJSON,
  type JSONPost,
  postForStream,
  postJSON,
  type RequestCallContext,
  type UnsentCall,
} from "@hulla/api-request";
import { failureOf } from "#support/send.ts";
import { serve } from "#support/server.ts";
import { collect } from "#support/streams.ts";

type Encode = (call: UnsentCall) => EncodedCall;

const encodeAsPost: Encode = ({ data, stringify }) => ({ body: stringify(data) });

const exchangeWith = (encode: Encode) => (config: JSONPost, ctx: RequestCallContext) =>
  exchangeJSON<never>(config, ctx, { accept: "a/b", encode, readOther: () => undefined });

const streamWith = (encode?: Encode) => async (config: JSONPost, ctx: RequestCallContext) =>
  await collect(
    await postForStream(config, ctx, {
      ...encode && { encode },
      readEvent: () => ({ done: true, value: undefined }),
      refuse: () => assert.fail("Not a stream"),
      maxSilence: 10_000,
    }),
  );

// `encode` runs before the default headers are read. Without it, `data` is serialized after them.
const SENDERS = [
  ["postJSON", postJSON, ["headers", "stringify"]],
  ["postForStream", streamWith(), ["headers", "stringify"]],
  ["postForStream with encode", streamWith(encodeAsPost), ["stringify", "headers"]],
  ["exchangeJSON", exchangeWith(encodeAsPost), ["stringify", "headers"]],
] as const;

for (const [name, send, expectedOrder] of SENDERS) {
  test(`${name} serializes data once, synchronously, even with async default headers`, async (t) => {
    const server = await serve(
      t,
      (res) => res.writeHead(200, { "content-type": "text/event-stream" }).end("data: end\n\n"),
    );
    for (const defaults of [{ "x-a": "1" }, Promise.resolve({ "x-a": "1" })]) {
      const order: string[] = [];
      const headers = () => {
        order.push("headers");
        return defaults;
      };
      const stringify = (value: unknown) => {
        order.push("stringify");
        return JSON.stringify(value);
      };
      const data = ["tea"];
      const pending = send({ url: server.url, data }, {
        method: "post",
        requestInit: { headers, serializer: { stringify, parse: JSON.parse } },
      });
      data.pop();
      await pending;
      assert.deepEqual(order, expectedOrder);
      assert.deepEqual([server.last().body, server.last().headers["x-a"]], ['["tea"]', "1"]);
    }
  });

  test(`${name} rejects an invalid header and unserializable data, naming the route`, async (t) => {
    const { url, received } = await serve(t);
    const ctx = { method: "post", route: "it" };
    const header = await failureOf(send({ url, data: 1, headers: { "x-a": "1\n2" } }, ctx));
    assert.match(header.message, /^Cannot POST .*route "it".*"x-a" has a line break/);
    const data = await failureOf(send({ url, data: 1n }, ctx));
    assert.match(data.message, /^Cannot POST .*route "it".*cannot hold the bigint/);
    assert.equal(received.length, 0);
  });
}

test("exchangeJSON normalizes a protocol's headers, which override the config's and the defaults", async (t) => {
  const server = await serve(t);
  const send = exchangeWith(() => ({ body: "1", headers: { "X-A": " protocol\n" } }));
  await send({ url: server.url, data: 1, headers: { "x-a": "own", "X-B": "own" } }, {
    method: "post",
    requestInit: { headers: { "x-a": "default", "x-b": "default", "x-c": "default" } },
  });
  const { headers } = server.last();
  assert.deepEqual(
    ["x-a", "x-b", "x-c", "accept", "content-type"].map((name) => headers[name]),
    ["protocol", "own", "default", "a/b", "application/json"],
  );
});

test("exchangeJSON sends a call without a body as a GET with no content type", async (t) => {
  const server = await serve(t);
  const headers = { "Content-Type": "application/json" };
  await exchangeWith(() => ({ query: "n=4" }))({ url: "/x?a=1", data: 4, headers }, {
    method: "get",
    baseURL: server.url,
    requestInit: { headers },
  });
  const sent = server.last();
  assert.deepEqual([sent.method, sent.url], ["GET", "/x?a=1&n=4"]);
  assert.equal(sent.headers["content-type"], undefined);
});

test("an invalid header from encode is reported with the method that encode chose", async (t) => {
  const { url } = await serve(t);
  const headers = { "x-a": "bad\nvalue" };
  await assert.rejects(
    exchangeWith(() => ({ headers }))({ url, data: 1 }, { method: "post" }),
    /Cannot GET /,
  );
  await assert.rejects(
    exchangeWith(() => ({ headers, body: "1" }))({ url, data: 1 }, { method: "post" }),
    /Cannot POST /,
  );
});
