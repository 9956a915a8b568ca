// version_1.json has the requests and responses of 2.2.0's client and server. It never changes.
import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { test } from "node:test";
import { host } from "#support/host.ts";
import * as today from "../../../mod.ts";
import { CASES, createClient, createHandler } from "./cases.ts";

interface Exchange {
  request: { method: string; path: string; headers: Record<string, string>; body?: string };
  response: { status: number; headers: Record<string, string>; body: string };
}

const stored: Record<string, Exchange> = JSON.parse(
  readFileSync(new URL("version_1.json", import.meta.url), "utf8"),
);

for (const [name, { run, expected }] of Object.entries(CASES)) {
  const { request, response } = stored[name]!;

  test(`the server responds to 2.2.0's request for ${name} as 2.2.0 did`, async (t) => {
    const actual = await fetch(await host(t, createHandler(today)) + request.path, request);
    assert.deepEqual([actual.status, await actual.text()], [response.status, response.body]);
    for (const header of ["content-type", "x-rpc-file"]) {
      assert.equal(actual.headers.get(header), response.headers[header] ?? null);
    }
  });

  test(`the client reads 2.2.0's response for ${name}`, async (t) => {
    const origin = await host(t, async (received) => {
      await received.arrayBuffer();
      return new Response(response.body, response);
    });
    assert.deepEqual(await run(createClient(today, origin)), expected);
  });
}
