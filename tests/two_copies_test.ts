import assert from "node:assert/strict";
import { test } from "node:test";
import { HTTPError, isHTTPError, isNetworkError, onStatus } from "@hulla/api-request";
import { CallError, isCallError } from "@hulla/api-rpc";
import { failureOf } from "#support/send.ts";
import { listenAsEcho } from "#support/echo.ts";
import { bundle } from "../bench/size.ts";

test("errors are known across two copies of the request package", async (t) => {
  const server = await listenAsEcho();
  t.after(server.close);
  const source = encodeURIComponent(bundle('export * from "@hulla/api-request"'));
  const other = await import(`data:text/javascript,${source}`);
  const ctx = { method: "get", baseURL: server.url };

  const missing = await failureOf(other.resolve("/status?is=404", ctx));
  assert.deepEqual([missing instanceof HTTPError, isHTTPError(missing, 404)], [false, true]);
  assert.equal(await onStatus(other.resolve, { 404: () => null })("/status?is=404", ctx), null);
  assert.equal(isNetworkError(await failureOf(other.resolve("/reset", ctx))), true);
});

test("a CallError is known across two copies of the rpc package, and is no HTTPError", async () => {
  const source = encodeURIComponent(bundle('export * from "@hulla/api-rpc"'));
  const other = await import(`data:text/javascript,${source}`);
  const error = Object.assign(other.fail(409, "Taken"), { name: "Conflict" });
  assert.deepEqual(
    [
      error instanceof CallError,
      isCallError(error, 409),
      isCallError(error, 404),
      isHTTPError(error),
    ],
    [false, true, false, false],
  );
});
