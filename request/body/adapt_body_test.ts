import assert from "node:assert/strict";
import { Readable } from "node:stream";
import { test } from "node:test";
import NodeFormData from "form-data";
import nodeFetch from "node-fetch";
import { retry } from "@hulla/api-request";
import { send } from "#support/send.ts";
import { json, type Owner, serve } from "#support/server.ts";

function nodeForm() {
  const form = new NodeFormData();
  form.append("title", "Tea");
  return form;
}

function useNodeFetch(t: Owner) {
  const { fetch } = globalThis;
  t.after(() => globalThis.fetch = fetch);
  globalThis.fetch = nodeFetch;
}

// Bun replaces node-fetch with its own `fetch`.
const IF_NODE_FETCH = { skip: "Bun" in globalThis };

test(
  "node-fetch installed as the global fetch receives the body types that it supports",
  IF_NODE_FETCH,
  async (t) => {
    const server = await serve(t);
    useNodeFetch(t);
    for (const config of [{ data: nodeForm() }, { body: nodeForm() as never }]) {
      await send({}, "post", { url: server.url, ...config });
      assert.match(server.last().headers["content-type"]!, /^multipart\/form-data; ?boundary=/);
      assert.match(server.last().body, /name="title"\r\n\r\nTea\r\n/);
    }
    await send({}, "post", { url: server.url, data: Readable.from(["a", "b"]) });
    assert.equal(server.last().body, "ab");
    await send({}, "post", new Request(server.url, { method: "POST", body: "text" }));
    assert.equal(server.last().body, "text");
  },
);

test("retry does not resend npm's form-data, which is a stream", IF_NODE_FETCH, async (t) => {
  const server = await serve(t, (res) => json(res, {}, 503));
  useNodeFetch(t);
  const config = { url: server.url, data: nodeForm(), fetch: retry({ delay: 0 }) };
  await assert.rejects(send({}, "put", config), { status: 503 });
  assert.equal(server.received.length, 1);
});

test("npm's form-data is rejected rather than stringified by the native fetch", async (t) => {
  const server = await serve(t);
  await assert.rejects(
    send({}, "post", { url: server.url, data: nodeForm() }),
    /route "it".*would send the body as "\[object FormData\]"/,
  );
  assert.equal(server.received.length, 0);
});

test("a Request's body is resent after a 307 or 308 redirect, as with fetch", async (t) => {
  const server = await serve(t, (res, { url, body, headers }) => {
    if (url === "/moved") json(res, [body, headers["content-type"]]);
    else res.writeHead(Number(url.slice(1)), { location: "/moved" }).end();
  });
  for (const status of [307, 308]) {
    for (const fetch of [undefined, retry()]) {
      const init = { method: "POST", body: "kept", headers: { "content-type": "a/b" } };
      const source = new Request(`${server.url}/${status}`, init);
      assert.deepEqual(await send({ requestInit: { fetch } }, "post", source), ["kept", "a/b"]);
    }
  }
});

test("a stream is rejected if Request would stringify it, even though Response would not", async (t) => {
  const server = await serve(t);
  const { Request: Native } = globalThis;
  t.after(() => globalThis.Request = Native);
  globalThis.Request = class extends Native {
    constructor(url: RequestInfo | URL, init?: RequestInit) {
      super(url, { ...init, body: `${init?.body}`, headers: { "content-type": "text/plain" } });
    }
  };
  const data = new Blob(["x"]).stream();
  await assert.rejects(send({}, "post", { url: server.url, data }), /would send the body as/);
});
