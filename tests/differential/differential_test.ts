import assert from "node:assert/strict";
import { test } from "node:test";
import { listenAsEcho } from "#support/echo.ts";
import { differences } from "./compare.ts";

test("routes and wrappers do what this runtime's fetch does", async (t) => {
  const server = await listenAsEcho();
  t.after(server.close);
  assert.deepEqual(await differences(server.url), []);
});

test("the comparison notices a client that drops the headers", async (t) => {
  const server = await listenAsEcho();
  t.after(server.close);
  const careless = (url: string, init: RequestInit) => fetch(url, { ...init, headers: {} });
  const found = await differences(server.url, { careless });
  assert.ok(found.some((line) => line.startsWith("a token read from a file")));
});
