import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { test } from "node:test";
import { expectTypeOf } from "expect-type";
import { failureOf } from "#support/send.ts";
import { json, serve } from "#support/server.ts";
import { createRouters, recordExchanges } from "./calls.ts";

test("files that 2.1.0 generated send the same requests, and return the same results", async (t) => {
  const pinned = JSON.parse(readFileSync(new URL("exchanges.json", import.meta.url), "utf8"));
  assert.deepEqual(await recordExchanges(t), pinned);
});

test("files that 2.1.0 generated still type results and failures", async (t) => {
  const { styled } = createRouters((await serve(t, (res) => json(res, { x: 7 }, 404))).url);
  const route = "/simple/{id}/{ids}";
  const call = styled.get(route, { path: { id: "1", ids: ["2"] } });
  expectTypeOf(call).toEqualTypeOf<Promise<{ x?: number; y?: string }>>();
  const error = await failureOf(call);
  assert.equal(styled.failed.get(route, error, "4XX"), false);
  assert.ok(styled.failed.get(route, error, 404));
  expectTypeOf(error.data).toEqualTypeOf<{ x?: number; y?: string }>();
  assert.deepEqual(error.data, { x: 7 });
});
