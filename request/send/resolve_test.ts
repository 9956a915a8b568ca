import assert from "node:assert/strict";
import { Buffer } from "node:buffer";
import { test } from "node:test";
import { gzipSync } from "node:zlib";
import { expectTypeOf } from "expect-type";
import superjson from "superjson";
import { HTTPError, resolve, resolveAs, resolveFull, response } from "@hulla/api-request";
import { failureOf, send } from "#support/send.ts";
import { json, serve } from "#support/server.ts";

const text = '{"name":"Zoë"}';
const typed = (type: string) => ({ "content-type": type });
const JSON_RESPONSES: Record<string, [Record<string, string>, string | Uint8Array]> = {
  "a byte-order mark": [typed("application/json"), `\ufeff${text}`],
  "problem+json": [typed("application/problem+json"), text],
  "a charset and odd letter case": [typed('Application/JSON; Charset="UTF-8"'), text],
  "Latin-1": [typed("application/json; charset=ISO-8859-1"), Buffer.from(text, "latin1")],
  "UTF-16": [typed("application/json;charset=utf-16"), Buffer.from(`\ufeff${text}`, "utf16le")],
  "UTF-8 labelled as Latin-1": [typed("application/json; charset=ISO-8859-1"), text],
  "an unknown charset": [typed("application/json; charset=utf8mb4"), text],
  "the wrong content type": [typed("text/html"), text],
  "no content type": [{}, text],
  "gzip": [{ "content-encoding": "gzip" }, gzipSync(text)],
};
for (const [name, [headers, body]] of Object.entries(JSON_RESPONSES)) {
  test(`JSON with ${name} is parsed, as a result and in an HTTPError`, async (t) => {
    const server = await serve(
      t,
      (res, _, n) => res.writeHead(n > 1 ? 422 : 200, headers).end(body),
    );
    assert.deepEqual(await send({}, "get", server.url), { name: "Zoë" });
    await assert.rejects(send({}, "get", server.url), { status: 422, data: { name: "Zoë" } });
  });
}

test("an HTTPError has its status and text when the charset is unknown and not UTF-8", async (t) => {
  const server = await serve(
    t,
    (res) => res.writeHead(500, typed("text/plain; charset=none")).end(Buffer.from([65, 255])),
  );
  await assert.rejects(send({}, "get", server.url), { status: 500, data: "A\ufffd" });
});

test("an empty body resolves to undefined: 200, 204 and HEAD", async (t) => {
  const server = await serve(t, (res, { url, method }) => {
    if (method === "HEAD") json(res, { ignored: true });
    else res.writeHead(Number(url.slice(1)), typed("application/json")).end();
  });
  assert.equal(await send({}, "get", `${server.url}/200`), undefined);
  assert.equal(await send({}, "delete", `${server.url}/204`), undefined);
  assert.equal(await send({}, "head", server.url), undefined);
});

test("response returns any status, while resolve throws an HTTPError for a non-2xx", async (t) => {
  const server = await serve(t, (res, { url }) => {
    if (url === "/304") res.writeHead(304, { etag: '"1"', ...typed("application/json") }).end();
    else res.writeHead(502, typed("text/html")).end("<h1>Bad gateway</h1>");
  });
  const raw = await response(`${server.url}/502`, { method: "get" });
  assert.deepEqual([raw.status, await raw.text()], [502, "<h1>Bad gateway</h1>"]);

  const page = await failureOf(send({}, "get", `${server.url}/502`));
  assert.ok(page instanceof HTTPError);
  assert.equal(page.message, `Cannot GET ${server.url}/502 (route "it"): status 502`);
  assert.deepEqual([page.name, page.status, page.data], ["HTTPError", 502, "<h1>Bad gateway</h1>"]);

  const same = await failureOf(send({}, "get", `${server.url}/304`)) as HTTPError;
  assert.deepEqual([same.status, same.data], [304, undefined]);
  assert.equal(same.response.headers.get("etag"), '"1"');
});

test("an error body that is not in the serializer's format is kept as text", async (t) => {
  const server = await serve(t, (res) => json(res, { message: "No" }, 403));
  await assert.rejects(send({}, "get", { url: server.url, serializer: superjson }), {
    data: '{"message":"No"}',
  });
});

test("the error for a non-JSON 2xx body has the status, the content type and a cause", async (t) => {
  const server = await serve(t, (res, _, count) => {
    if (count === 1) res.writeHead(200, typed("text/html")).end("<!doctype html>");
    else res.writeHead(201, typed("application/json")).end('{"cut":');
  });
  for (const expected of [/200 response \(text\/html\)/, /201 response \(application\/json\)/]) {
    const error = await failureOf(send({}, "get", server.url));
    assert.match(error.message, expected);
    assert.ok(error.cause instanceof SyntaxError);
  }
});

test("resolveAs reads non-JSON bodies, and rejects as resolve does", async (t) => {
  const server = await serve(t, (res, { url }) => {
    if (url === "/bad") json(res, { why: "gone" }, 410);
    else res.writeHead(200, typed("application/x-www-form-urlencoded")).end("a=1");
  });
  const ctx = { method: "get", baseURL: server.url };
  const results = await Promise.all([
    resolveAs("text")("/", ctx),
    resolveAs("blob")("/", ctx),
    resolveAs("arrayBuffer")("/", ctx),
    resolveAs("formData")("/", ctx),
  ]);
  expectTypeOf(results).toEqualTypeOf<[string, Blob, ArrayBuffer, FormData]>();
  const [asText, blob, buffer, form] = results;
  assert.deepEqual([asText, await blob.text(), buffer.byteLength, form.get("a")], [
    "a=1",
    "a=1",
    3,
    "1",
  ]);
  await assert.rejects(resolveAs("blob")("/bad", ctx), { status: 410, data: { why: "gone" } });
  // @ts-expect-error: not a kind
  assert.throws(() => resolveAs("json"), /Cannot resolve as "json"/);
});

test("resolveFull adds the status and the headers as plain data, without cookies", async (t) => {
  const server = await serve(t, (res, { url }) => {
    res.setHeader("X-Total", "12").setHeader("set-cookie", ["session=secret", "b=2"]);
    json(res, [1], url === "/" ? 201 : 404);
  });
  const full = await resolveFull<number[]>(server.url, { method: "get" });
  expectTypeOf(full.data).toEqualTypeOf<number[]>();
  assert.deepEqual([full.data, full.status, full.headers["x-total"]], [[1], 201, "12"]);
  assert.deepEqual(JSON.parse(JSON.stringify(full)), full);
  assert.doesNotMatch(JSON.stringify(full), /secret|set-cookie/);
  assert.match(server.last().headers.accept!, /^application\/json/);
  await assert.rejects(resolveFull(`${server.url}/no`, { method: "get" }), {
    status: 404,
    data: [1],
  });
});

test("fetch is called asynchronously, so a reactive effect does not track it", async () => {
  const order: string[] = [];
  const fetch = () => Response.json(order.push("fetch"));
  const pending = resolve({ url: "/", fetch }, { method: "get" });
  order.push("caller");
  await pending;
  assert.deepEqual(order, ["caller", "fetch"]);
});
