import assert from "node:assert/strict";
import { Readable } from "node:stream";
import { test } from "node:test";
import superjson from "superjson";
import { parseBody } from "@hulla/api-request";
import { failureOf, send } from "#support/send.ts";
import { serve } from "#support/server.ts";

const bytes = new TextEncoder().encode("bytes");

test("data is JSON, and only undefined means no body", async (t) => {
  const server = await serve(t);
  for (const data of [{ a: [1] }, [], "text", "", 0, false, null]) {
    await send({ baseURL: server.url }, "delete", { url: "/", data });
    const { body, headers } = server.last();
    assert.deepEqual([body, headers["content-type"]], [JSON.stringify(data), "application/json"]);
  }
  await send({ baseURL: server.url }, "post", { url: "/", data: undefined });
  assert.deepEqual([server.last().body, server.last().headers["content-type"]], ["", undefined]);
});

test("a content type that is set, by the route or by default, stands", async (t) => {
  const server = await serve(t);
  const headers = { "Content-Type": "application/merge-patch+json" };
  await send({ baseURL: server.url }, "patch", { url: "/", data: {}, headers });
  await send({ baseURL: server.url, requestInit: { headers } }, "patch", { url: "/", data: {} });
  for (const each of server.received) {
    assert.equal(each.headers["content-type"], "application/merge-patch+json");
  }
});

test("a serializer replaces JSON both ways", async (t) => {
  const server = await serve(t, (res, { body }) => res.end(body));
  const data = { at: new Date(0), ids: new Set([1n]) };
  const requestInit = { serializer: superjson };
  assert.deepEqual(
    await send({ baseURL: server.url, requestInit }, "post", { url: "/", data }),
    data,
  );
  assert.equal(server.last().body, superjson.stringify(data));
  const own = { url: "/", data, serializer: superjson };
  assert.deepEqual(await send({ baseURL: server.url }, "post", own), data);
});

test("what fetch can send goes as it is", async (t) => {
  const server = await serve(t);
  const kinds = [
    bytes,
    bytes.buffer,
    new DataView(bytes.buffer),
    new Blob([bytes]),
    new File([bytes], "a.bin"),
    new Blob([bytes]).stream(),
    Readable.from([bytes]),
  ];
  for (const data of kinds) {
    await send({ baseURL: server.url }, "post", { url: "/", data });
    assert.equal(server.last().body, "bytes", data.constructor.name);
    assert.notEqual(server.last().headers["content-type"], "application/json");
  }
});

test("a default content type does not spoil a body that has its own", async (t) => {
  const server = await serve(t);
  const ctx = {
    baseURL: server.url,
    requestInit: { headers: { "content-type": "application/json" } },
  };
  const form = new FormData();
  form.set("title", "Tea");
  const targets = [
    { url: "/", data: form },
    { url: "/", body: form },
    { url: "/", data: form, headers: { "Content-Type": "multipart/form-data" } },
    new Request(server.url, { method: "POST", body: form }),
  ];
  for (const target of targets) {
    await send(ctx, "post", target);
    const { body, headers } = server.last();
    const parsed = new Response(body, { headers: { "content-type": headers["content-type"]! } });
    assert.equal((await parsed.formData()).get("title"), "Tea");
  }
  await send(ctx, "post", { url: "/", data: new URLSearchParams({ a: "b c" }) });
  assert.equal(server.last().body, "a=b+c");
  assert.match(server.last().headers["content-type"]!, /^application\/x-www-form-urlencoded/);
  await send(ctx, "post", { url: "/", data: new Blob(["x"], { type: "image/png" }) });
  assert.equal(server.last().headers["content-type"], "image/png");
});

test("on GET and HEAD, data joins the query", async (t) => {
  const server = await serve(t);
  const ctx = { baseURL: server.url };
  await send(ctx, "get", { url: "/?a=1#top", data: { b: [2, 3] } });
  await send(ctx, "head", { url: "/?a=1", data: new URLSearchParams("b=2&b=3") });
  for (const { url, body, headers } of server.received) {
    assert.deepEqual([url, body, headers["content-type"]], ["/?a=1&b=2&b=3", "", undefined]);
  }
  for (const data of ["text", [1], new Blob([])]) {
    await assert.rejects(send(ctx, "get", { url: "/", data }), /not a plain object/);
  }
});

test("body is sent untouched, and wins over data", async (t) => {
  const server = await serve(t);
  for (const body of ["{ raw", ""]) {
    await send({ baseURL: server.url }, "post", { url: "/", body, data: { a: 1 } });
    assert.equal(server.last().body, body);
    assert.notEqual(server.last().headers["content-type"], "application/json");
  }
});

test("data with no JSON form is refused, and nothing is sent", async (t) => {
  const server = await serve(t);
  const circular: Record<string, unknown> = {};
  circular.self = circular;
  const causes = [[circular, /circular|cyclic/i], [1n, /bigint/i], [() => 1, /function/]] as const;
  for (const [data, cause] of causes) {
    const error = await failureOf(send({ baseURL: server.url }, "post", { url: "/a", data }));
    assert.ok(
      error.message.startsWith(`Cannot POST ${server.url}/a (route "it"): `),
      error.message,
    );
    assert.match(error.message, cause);
  }
  assert.equal(server.received.length, 0);
});

test("parseBody works without a context", () => {
  assert.equal(parseBody({ url: "/", data: [1] }), "[1]");
  assert.equal(parseBody({ url: "/", data: { a: 1 }, method: "GET" }), undefined);
  assert.equal(parseBody("/"), undefined);
});
