import assert from "node:assert/strict";
import { getEventListeners } from "node:events";
import { test } from "node:test";
import { api } from "@hulla/api";
import { parseRequest, request, response, TimeoutError } from "@hulla/api-request";
import { collectGarbage } from "#support/gc.ts";
import { failureOf, send } from "#support/send.ts";
import { json, serve, until } from "#support/server.ts";

const never = () => new Promise<never>(() => {});

test("a timeout rejects with a TimeoutError, and closes the connection", async (t) => {
  const server = await serve(t, () => {});
  // On a busy machine, the first fetch can time out before it has connected.
  for (const timeout of [100, 1000, 5000]) {
    await assert.rejects(send({ requestInit: { timeout } }, "get", server.url), TimeoutError);
    if (server.received.length > 0) break;
  }
  await until(() => server.received.length);
  await server.last().closed;
});

test("a timeout covers a headers function, and a fetch that ignores its signal", async () => {
  for (const hang of [{ headers: never, fetch: assert.fail }, { fetch: never }]) {
    await assert.rejects(send({ requestInit: { timeout: 5, ...hang } }, "get", "/"), TimeoutError);
  }
});

test("a timeout of 0, or one too long for setTimeout, disables the default timeout", async (t) => {
  const server = await serve(t, (res) => setTimeout(() => json(res, "late"), 30));
  for (const timeout of [0, Infinity, 2 ** 31]) {
    const ctx = { requestInit: { timeout: 1 } };
    assert.equal(await send(ctx, "get", { url: server.url, timeout }), "late");
  }
});

test("the timeout and the signal still apply while a raw Response is read", async (t) => {
  const server = await serve(t, (res) => res.write("start"));
  const timed = await response({ url: server.url, timeout: 200 }, { method: "get" });
  await assert.rejects(timed.text(), { name: "TimeoutError" });

  const controller = new AbortController();
  const aborted = await response(server.url, { method: "get", signal: controller.signal });
  const reading = aborted.text();
  controller.abort();
  await assert.rejects(reading, { name: "AbortError" });
  await server.last().closed;
});

test("the context's signal and the config's both abort, with their own reason", async (t) => {
  const server = await serve(t, (res) => res.write("["));
  for (const which of [0, 1]) {
    const controllers = [new AbortController(), new AbortController()] as const;
    const [{ signal: outer }, { signal }] = controllers;
    const call = failureOf(send({ signal: outer }, "get", { url: server.url, signal }));
    await until(() => server.received.length > which);
    const reason = new TypeError("Why?not");
    controllers[which]!.abort(reason);
    assert.equal(await call, reason);
    await server.last().closed;
    assert.equal(reason.message, "Why?not");
  }
});

test("an abort before the call sends nothing, unless signal is null", async (t) => {
  const server = await serve(t);
  const signal = AbortSignal.abort();
  await assert.rejects(send({ signal }, "get", server.url), { name: "AbortError" });
  await assert.rejects(send({}, "get", new Request(server.url, { signal })), {
    name: "AbortError",
  });
  await assert.rejects(send({ requestInit: { signal } }, "get", server.url), {
    name: "AbortError",
  });
  assert.equal(server.received.length, 0);
  assert.deepEqual(await send({ signal }, "get", { url: server.url, signal: null }), {});
});

test("an abort while the default headers are awaited sends nothing", async () => {
  const controller = new AbortController();
  let sent = 0;
  const requestInit = {
    headers: () => Promise.resolve(void controller.abort()),
    fetch: () => (sent++, new Response()),
  };
  await assert.rejects(send({ signal: controller.signal, requestInit }, "get", "/"));
  await new Promise((done) => setTimeout(done));
  assert.equal(sent, 0);
});

test("no listener is left on a long-lived signal", async (t) => {
  const server = await serve(t, (res, { url }) => json(res, {}, Number(url.slice(1))));
  const { signal } = new AbortController();
  const ctx = { baseURL: server.url, signal, requestInit: { timeout: 60_000 } };
  const pending = send(ctx, "get", "/200");
  assert.equal(getEventListeners(signal, "abort").length, 1);
  await pending;
  await assert.rejects(send(ctx, "get", "/500"));
  await (await response("/200", { ...ctx, method: "get" })).text();
  assert.equal(getEventListeners(signal, "abort").length, 0);
});

test("a Request is aborted by its own signal, and by the default one", async (t) => {
  const server = await serve(t, () => {});
  const controllers = [new AbortController(), new AbortController()];
  for (const [i, controller] of controllers.entries()) {
    const { signal } = controller;
    const a = api({
      context: { requestInit: i ? { signal } : {} },
      methods: (ctx) => ({ request: request(ctx) }),
    });
    const route = a.request.get("x", new Request(server.url, i ? {} : { signal }));
    const pending = a.router({ name: "r", routes: [route] }).get("x");
    await until(() => server.received.length > i);
    collectGarbage();
    controller.abort(new Error("Stop"));
    await assert.rejects(pending, /Stop/);
    assert.equal(route.route, "x"); // A router outlives its calls.
  }
});

test("parseRequest's timeout survives garbage collection when combined with a signal", async () => {
  const ctx = { method: "get", signal: new AbortController().signal };
  const { signal } = parseRequest({ url: "/", timeout: 50 }, "/", undefined, ctx);
  await new Promise((done) => setTimeout(done));
  collectGarbage();
  await until(() => signal?.aborted);
  assert.ok(signal?.reason instanceof TimeoutError);
});
