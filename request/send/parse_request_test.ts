import assert from "node:assert/strict";
import { test } from "node:test";
import { expectTypeOf } from "expect-type";
import superjson from "superjson";
import { parseBody, parseRequest, parseURL, response } from "@hulla/api-request";
import type { ParsedRequest, RequestCallContext, RequestTarget } from "@hulla/api-request";
import { serve, until } from "#support/server.ts";

test("parseURL, parseBody and parseRequest build the same request as response", async (t) => {
  const server = await serve(t);
  const ctx = { method: "put", baseURL: server.url, requestInit: { headers: { "x-a": "1" } } };
  const req = { url: "/:id", params: { id: 7 }, data: [1] };
  const url = parseURL(req, ctx);
  const init = parseRequest(req, url, parseBody(req, ctx), ctx);
  expectTypeOf(init).toEqualTypeOf<ParsedRequest>();
  assert.equal(init.url, `${server.url}/7`);
  await (await fetch(url, init)).text();
  await (await response(req, ctx)).text();
  const [manual, sent] = server.received.map(({ closed: _, ...request }) => request);
  assert.deepEqual(manual, sent);
  assert.deepEqual([sent!.url, sent!.body, sent!.headers["x-a"]], ["/7", "[1]", "1"]);
});

test("parseRequest returns a promise for async input, and its signal includes the timeout", async () => {
  const headers = () => Promise.resolve({ "x-a": "1" });
  const ctx = { method: "post", baseURL: "shop.example", requestInit: { headers, timeout: 1 } };
  const req = new Request("https://shop.example", { method: "POST", body: "hi" });
  const pending = parseRequest(req, req.url, parseBody(req), ctx);
  expectTypeOf(pending).toEqualTypeOf<ParsedRequest | Promise<ParsedRequest>>();
  const init = await pending;
  assert.equal(new Headers(init.headers).get("x-a"), "1");
  assert.equal(await new Response(init.body).text(), "hi");
  await until(() => init.signal!.aborted);
  assert.equal(init.signal!.reason.name, "TimeoutError");
});

test("parseRequest omits a GET's body, and sends default headers only to the base's origin", () => {
  const ctx = {
    method: "get",
    baseURL: "https://shop.example",
    requestInit: { headers: { "x-key": "k" } },
  };
  const inits = ["/orders", new URL("https://other.example")].map((url) => {
    const req = { url, data: { page: 2 } };
    return parseRequest(req, parseURL(req, ctx), parseBody(req), ctx);
  });
  assert.deepEqual(inits.map(({ body, headers }) => [body, headers]), [[undefined, {
    "x-key": "k",
  }], [undefined, {}]]);
});

/** Calls the parse functions as untyped code might: no `await`, and no context for `parseBody`. */
async function sendManually(req: RequestTarget, ctx: RequestCallContext) {
  const url = parseURL(req, ctx);
  await (await fetch(url, parseRequest(req, url, parseBody(req), ctx) as RequestInit)).text();
}

test("a body parsed without a context still uses the default serializer and content type", async (t) => {
  const server = await serve(t);
  const headers = { "content-type": "application/x-www-form-urlencoded" };
  const data = { at: new Date(0) };
  for (const requestInit of [{ serializer: superjson }, { headers }, { headers: () => headers }]) {
    await sendManually({ url: server.url, data }, { method: "post", requestInit });
  }
  const form = "at=1970-01-01T00%3A00%3A00.000Z";
  assert.deepEqual(server.received.map(({ body }) => body), [
    superjson.stringify(data),
    form,
    form,
  ]);
});

test("parseRequest leaves a caller-supplied body unchanged", () => {
  const ctx = { method: "post", requestInit: { serializer: superjson } };
  assert.equal(parseRequest({ url: "/", data: 1 }, "/", "signed", ctx).body, "signed");
});

test("the parse functions throw, with a suggested fix, rather than let fetch drop data", async (t) => {
  const { url, received } = await serve(t);
  const ctx = { method: "post" };
  const headers = () => Promise.resolve({});
  await assert.rejects(
    sendManually(url, { ...ctx, requestInit: { headers } }),
    /write await parseRequest/,
  );
  await assert.rejects(
    sendManually(new Request(url, { method: "POST", body: "b" }), ctx),
    /write await/,
  );
  await assert.rejects(
    sendManually({ url, data: 1n }, { ...ctx, requestInit: { serializer: superjson } }),
    /call parseBody\(req, ctx\)/,
  );
  const foreign = { url, json: { a: 1 } };
  await assert.rejects(sendManually(foreign, ctx), /"json"; use "data"/);
  assert.equal(received.length, 0);
  // A client that supports the option copies the init, and still receives it.
  assert.deepEqual(Reflect.get({ ...parseRequest(foreign, url, undefined, ctx) }, "json"), {
    a: 1,
  });
});
