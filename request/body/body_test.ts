import assert from "node:assert/strict";
import { Buffer } from "node:buffer";
import { Readable } from "node:stream";
import { test } from "node:test";
import superjson from "superjson";
import { parseBody } from "@hulla/api-request";
import { failureOf, send } from "#support/send.ts";
import { serve } from "#support/server.ts";

const bytes = new TextEncoder().encode("bytes");

test("data is sent as JSON, and only undefined means no body", async (t) => {
  const server = await serve(t);
  for (const data of [{ a: [1] }, [], "text", "", 0, false, null]) {
    await send({ baseURL: server.url }, "delete", { url: "/", data });
    const { body, headers } = server.last();
    assert.deepEqual([body, headers["content-type"]], [JSON.stringify(data), "application/json"]);
  }
  await send({ baseURL: server.url }, "post", { url: "/", data: undefined });
  assert.deepEqual([server.last().body, server.last().headers["content-type"]], ["", undefined]);
});

test("a content type from the route or the defaults is not overridden", async (t) => {
  const server = await serve(t);
  const headers = { "Content-Type": "application/merge-patch+json" };
  await send({ baseURL: server.url }, "patch", { url: "/", data: {}, headers });
  await send({ baseURL: server.url, requestInit: { headers } }, "patch", { url: "/", data: {} });
  for (const each of server.received) {
    assert.equal(each.headers["content-type"], "application/merge-patch+json");
  }
});

test("a serializer replaces JSON for both the request and the response", async (t) => {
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

test("bytes, blobs and streams in data are sent without serialization", async (t) => {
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

test("a default content type does not override a body's own", async (t) => {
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

test("on GET and HEAD, data is appended to the query string", async (t) => {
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

test("body is sent unchanged, and takes precedence over data", async (t) => {
  const server = await serve(t);
  for (const body of ["{ raw", ""]) {
    await send({ baseURL: server.url }, "post", { url: "/", body, data: { a: 1 } });
    assert.equal(server.last().body, body);
    assert.notEqual(server.last().headers["content-type"], "application/json");
  }
});

test("data that JSON cannot represent is rejected, and nothing is sent", async (t) => {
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

const contentType = (type: string) => ({ "Content-Type": type });
const FORM = contentType("application/x-www-form-urlencoded; charset=UTF-8");
const MULTIPART = contentType("Multipart/Form-Data");

test("a value that JSON would turn into {} is rejected by key, at any depth", async (t) => {
  const server = await serve(t);
  const file = Object.assign(new File(["x"], "x.txt"), { path: "./x.txt" });
  const lost = [
    file,
    new Blob([]),
    bytes.buffer,
    new DataView(bytes.buffer),
    Readable.from([]),
    new Map([[1, 2]]),
    new Set([1]),
    /a/,
    Promise.resolve(1),
    new Blob([]).stream(),
  ];
  for (const value of lost) {
    await assert.rejects(
      send({}, "post", { url: server.url, data: { title: "a", list: [{ file: value }] } }),
      new RegExp(
        `^TypeError: Cannot POST .*route "it".*JSON cannot hold the \\w+ in "file".*multipart`,
      ),
    );
  }
  await assert.rejects(send({}, "post", { url: server.url, data: new Map() }), /Map in "data"/);
  await assert.rejects(
    send({}, "post", { url: server.url, body: { a: 1 } as never }),
    /\[object Object\]/,
  );
  assert.equal(server.received.length, 0);
});

test("values that JSON supports are sent normally, including a user's own File class", async (t) => {
  const server = await serve(t);
  const own = {
    File: class {
      name = "x.txt";
    },
  };
  class Unset {}
  const kept = [
    new own.File(),
    new Unset(),
    new Date(0),
    new URL(server.url),
    Object(1),
    Object.create(null),
    Buffer.from("a"),
  ];
  for (const data of [new own.File(), kept]) {
    await send({}, "post", { url: server.url, data });
    assert.equal(server.last().body, JSON.stringify(data));
  }
});

test("a polyfilled FormData, Blob or URLSearchParams without toStringTag is sent unchanged", async () => {
  // Declared as properties, because a compiler renames a class that shadows a global.
  const polyfills = {
    FormData: class {
      append() {}
    },
    Blob: class {
      type = "image/png";
      slice() {}
    },
    URLSearchParams: class {
      append() {}
    },
  };
  const types: unknown[] = [];
  for (const data of Object.values(polyfills).map((Class) => new Class())) {
    const fetch = (_: string, { body, headers }: RequestInit) => {
      types.push(new Headers(headers).get("content-type"));
      return Response.json(body === data);
    };
    const requestInit = { fetch, headers: contentType("application/json") };
    assert.equal(await send({ requestInit }, "post", { url: "/", data }), true);
    await assert.rejects(send({ requestInit }, "post", { url: "/", data: [data] }), /cannot hold/);
  }
  assert.deepEqual(types, [null, null, "application/x-www-form-urlencoded;charset=UTF-8"]);
});

test("an object is form-encoded when the route or the defaults set a form content type", async (t) => {
  const server = await serve(t);
  const data = { user: "a b&é", tags: [1, false], at: new Date(0), gone: undefined };
  const url = server.url;
  await send({}, "post", { url, data, headers: FORM });
  await send({ requestInit: { serializer: superjson } }, "post", { url, data, headers: FORM });
  for (const headers of [FORM, () => FORM, () => Promise.resolve(FORM)]) {
    await send({ requestInit: { headers } }, "post", { url, data });
  }
  for (const { body, headers } of server.received) {
    assert.equal(body, "user=a+b%26%C3%A9&tags=1&tags=false&at=1970-01-01T00%3A00%3A00.000Z");
    assert.equal(headers["content-type"], FORM["Content-Type"]);
  }
  for (const data of [{ deep: { a: 1 } }, { file: new Blob([]) }, [1], null]) {
    await assert.rejects(
      send({}, "post", { url, data, headers: FORM }),
      /Cannot put .* in the form \(route "it"\)/,
    );
  }
  assert.equal(server.received.length, 5);
});

test("an object becomes FormData when the content type is multipart/form-data", async (t) => {
  const server = await serve(t);
  const data = { title: "50% é", ids: [1, 2], gone: null, file: new File(["leaf"], "x.txt") };
  await send({}, "post", { url: server.url, data, headers: MULTIPART });
  await send({ requestInit: { headers: () => Promise.resolve(MULTIPART) } }, "post", {
    url: server.url,
    data,
  });
  for (const { body, headers } of server.received) {
    const form = await new Response(body, { headers: contentType(headers["content-type"]!) })
      .formData();
    const file = form.get("file") as File;
    assert.deepEqual([...form].slice(0, -1), [["title", "50% é"], ["ids", "1"], ["ids", "2"]]);
    assert.deepEqual([file.name, await file.text()], ["x.txt", "leaf"]);
  }
  await assert.rejects(
    send({}, "post", { url: server.url, data: { deep: {} }, headers: MULTIPART }),
    /"deep"/,
  );
});

test("a string is JSON-quoted only when the content type is JSON", async (t) => {
  const server = await serve(t);
  const sent = async (data: unknown, type: string) => {
    await send({}, "post", { url: server.url, data, headers: contentType(type) });
    return server.last().body;
  };
  for (
    const type of ["text/plain", "application/xml", "application/x-ndjson", FORM["Content-Type"]]
  ) {
    assert.equal(await sent("tea", type), "tea");
  }
  for (
    const type of [
      "application/json; charset=utf-8",
      "application/ld+json",
      "application/x-amz-json-1.1",
    ]
  ) {
    assert.equal(await sent("tea", type), '"tea"');
  }
  // JSON as text/plain is a common way to avoid a CORS preflight.
  assert.equal(await sent({ a: 1 }, "text/plain"), '{"a":1}');
});

test("a serializer whose output is not JSON also serializes form bodies", async (t) => {
  const server = await serve(t);
  const serializer = { stringify: () => "a[b]=1", parse: JSON.parse };
  await send({ requestInit: { serializer } }, "post", {
    url: server.url,
    data: { a: { b: 1 } },
    headers: FORM,
  });
  assert.equal(server.last().body, "a[b]=1");
});

test("data is serialized at call time, even when the default headers are async", async (t) => {
  const server = await serve(t);
  const data = { title: "Tea" };
  const requestInit = { headers: () => Promise.resolve({}) };
  const saved = send({ requestInit }, "post", { url: server.url, data });
  data.title = "";
  await saved;
  assert.equal(server.last().body, '{"title":"Tea"}');
});

test("an async generator is sent as a streaming body", async (t) => {
  const server = await serve(t);
  async function* chunks() {
    yield bytes;
    yield bytes;
  }
  await send({}, "post", { url: server.url, data: chunks() });
  assert.equal(server.last().body, "bytesbytes");
});

test("forms and GET query strings use the result of data's toJSON", async (t) => {
  const server = await serve(t);
  const data = { name: "ada", password: "secret", toJSON: () => ({ name: "ada" }) };
  await send({}, "post", { url: server.url, data, headers: FORM });
  await send({}, "get", { url: server.url, data });
  await send({}, "post", { url: server.url, data, headers: MULTIPART });
  const [form, query, multipart] = server.received;
  assert.deepEqual([form!.body, query!.url], ["name=ada", "/?name=ada"]);
  assert.deepEqual(multipart!.body.match(/ name="\w+"/g), [' name="name"']);
});

test("a file that a serializer would turn into {} is rejected", async (t) => {
  const server = await serve(t);
  const data: Record<string, unknown> = { files: [{ scan: new File(["x"], "x.txt") }] };
  data.self = data;
  await assert.rejects(
    send({}, "post", { url: server.url, data, serializer: superjson }),
    /cannot hold the (File|Blob) in "scan"/,
  );
  assert.equal(server.received.length, 0);
});

test("a nested object in multipart data is rejected, with a suggested fix", () => {
  const headers = { "content-type": "multipart/form-data" };
  const parseMeta = (meta: unknown) =>
    parseBody({ url: "/", headers, data: { meta } }, { method: "post" }) as FormData;
  for (const meta of [{ a: 1 }, [{ a: 1 }]]) {
    assert.throws(
      () => parseMeta(meta),
      /"meta" in the form: it is an object; give its JSON.stringify, or a Blob/,
    );
  }
  assert.equal(parseMeta(new Date(0)).get("meta"), "1970-01-01T00:00:00.000Z");
});
