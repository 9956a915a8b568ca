// The bytes of a stream. As in wire_test.ts, these literals never change.
import assert from "node:assert/strict";
import { test } from "node:test";
import { z } from "zod";
import { api } from "@hulla/api";
import { isNetworkError } from "@hulla/api-request";
import { fail, remote, serve, served } from "@hulla/api-rpc";
import { ok } from "@hulla/control";
import { host } from "#support/host.ts";
import { failureOf } from "#support/send.ts";
import { serve as record } from "#support/server.ts";
import { onServer as a, post } from "#support/users.ts";

const ITEMS = ["é\n", undefined, null, ok(1)];
const START = ":\n\n" +
  'data: {"v":1,"value":"é\\n"}\n\n' +
  'data: {"v":1}\n\n' +
  'data: {"v":1,"value":null}\n\n' +
  'data: {"v":1,"result":{"ok":true,"tag":"ok","value":1}}\n\n';
const ENDINGS = {
  done: ['data: {"v":1,"done":true}\n\n', undefined],
  fail: [
    'data: {"v":1,"error":{"name":"CallError","message":"Late","data":[1],"returned":true,"status":409}}\n\n',
    { name: "CallError", status: 409, message: "Late", data: [1] },
  ],
  crash: ['data: {"v":1,"error":{"message":"Internal server error"}}\n\n', {
    name: "HTTPError",
    status: 500,
  }],
} as const;

const feed = a.router({
  name: "feed",
  routes: [a.endpoint.stream("all", z.string(), async function* (ending) {
    yield* ITEMS;
    if (ending === "crash") throw new Error("hush");
    if (ending === "fail") return fail(409, "Late", [1]);
  })],
  adapters: { served },
});
const createClient = (baseURL: string) =>
  api({ context: { baseURL } }).router({ name: "feed", routes: remote<typeof feed>() });

test("the handler writes each pinned stream", async (t) => {
  const url = await host(t, serve({ prefix: "", routers: [feed], onError() {} }));
  for (const [ending, [last]] of Object.entries(ENDINGS)) {
    const response = await fetch(`${url}/feed/all`, post(`{"0":"${ending}"}`));
    assert.equal(await response.text(), START + last);
    assert.deepEqual(
      ["content-type", "cache-control", "x-accel-buffering"].map((name) =>
        response.headers.get(name)
      ),
      ["text/event-stream", "no-cache, no-store, no-transform", "no"],
    );
  }
});

test("the client reads each pinned stream, and treats a missing final event as a dropped connection", async (t) => {
  for (const [last, error] of [...Object.values(ENDINGS), ["", "dropped"] as const]) {
    const server = await record(
      t,
      (res) => res.writeHead(200, { "content-type": "text/event-stream" }).end(START + last),
    );
    const stream = await createClient(server.url).stream("all", "x");
    for (const value of ITEMS) assert.deepEqual(await stream.next(), { done: false, value });
    if (error === "dropped") assert.ok(isNetworkError(await failureOf(stream.next())));
    else if (error) await assert.rejects(stream.next(), error);
    assert.equal((await stream.next()).done, true);
    const { method, url, headers, body } = server.last();
    assert.deepEqual([method, url, headers.accept, body], [
      "POST",
      "/feed/all",
      "text/event-stream",
      '{"0":"x"}',
    ]);
  }
});
