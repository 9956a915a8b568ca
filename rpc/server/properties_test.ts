import assert from "node:assert/strict";
import { test } from "node:test";
import fc from "fast-check";
import superjson from "superjson";
import { z } from "zod";
import { api } from "@hulla/api";
import { remote, serve, served } from "@hulla/api-rpc";
import { host } from "#support/host.ts";
import { onServer as a, users } from "#support/users.ts";

const broken = a.router({
  name: "broken",
  routes: [
    a.endpoint(
      "fail",
      z.unknown(),
      (input) => Promise.reject(new Error(`hush ${JSON.stringify(input)}`)),
    ),
  ],
  adapters: { served },
});

const often = <T>(usual: fc.Arbitrary<T>, odd: fc.Arbitrary<T>) =>
  fc.oneof({ weight: 6, arbitrary: usual }, { weight: 1, arbitrary: odd });
const name = fc.constantFrom(
  "0",
  "1",
  "a",
  "__proto__",
  "constructor",
  "prototype",
  "json",
  "meta",
  "polluted",
);
const { text } = fc.letrec<{ text: string }>((tie) => ({
  // Built as text, so that `__proto__` is an ordinary key.
  text: fc.oneof(
    { maxDepth: 3 },
    fc.constantFrom("1", '"a"', "null", '["Date"]', '"__proto__.polluted"'),
    fc.array(fc.tuple(name, tie("text")), { maxLength: 3 }).map((pairs) =>
      `{${pairs.map(([key, value]) => `"${key}":${value}`)}}`
    ),
  ),
}));
const anyRequest = fc.record({
  method: often(fc.constant("POST"), fc.constantFrom("PUT", "PATCH", "DELETE")),
  path: often(
    fc.constantFrom("/users/echo", "/users/byId", "/users/me", "/users/tags", "/broken/fail"),
    fc.array(fc.oneof(fc.constantFrom("users", "__proto__", "%2e", "%", ""), fc.webSegment())).map((
      parts,
    ) => `/${parts.join("/")}`),
  ),
  headers: fc.tuple(
    often(fc.constant("application/json"), fc.stringMatching(/^[!-~]*$/)),
    fc.dictionary(
      fc.constantFrom("accept", "cookie", "origin", "x-a"),
      fc.stringMatching(/^[!-~]*$/),
    ),
  ).map(([type, more]) => ({ ...more, "content-type": type })),
  body: fc.oneof(
    text,
    text.map((inner) => `{"0":${inner}}`),
    fc.tuple(text, text).map(([json, values]) =>
      `{"json":{"0":${json}},"meta":{"values":${values},"referentialEqualities":${values}}}`
    ),
    text.map((inner) => `{"json":{"0":${inner}}}`),
    fc.uint8Array({ maxLength: 300, size: "max" }),
  ),
});

for (const serializer of [undefined, superjson]) {
  test(`any request gets a well-formed response, ${serializer ? "with" : "without"} superjson`, async (t) => {
    const handler = serve({
      prefix: "",
      routers: [users, broken],
      serializer,
      maxBytes: 250,
      onError() {},
    });
    const url = await host(t, handler);
    const prototypeKeys = () => [Object.prototype, Array.prototype].map(Reflect.ownKeys);
    const before = prototypeKeys();
    const statuses = new Set<number>();
    const property = fc.asyncProperty(anyRequest, async ({ path, ...init }) => {
      const response = await fetch(url + path, init as RequestInit);
      const body = await response.text();
      const parsed = JSON.parse(body);
      const { v, error } = parsed.json ?? parsed;
      statuses.add(response.status);
      assert.deepEqual([v, response.headers.get("content-type")], [1, "application/json"]);
      assert.equal(typeof error?.message, response.ok ? "undefined" : "string");
      assert.doesNotMatch(body, /hush/);
      // superjson parses these keys, but throws when it serializes them.
      const isUnserializable = serializer && /prototype|constructor|__proto__/.test(`${init.body}`);
      if (response.status === 500 && !isUnserializable) assert.equal(path, "/broken/fail");
    });
    await fc.assert(property, { seed: 6, numRuns: 600 });
    assert.deepEqual(prototypeKeys(), before);
    assert.deepEqual([...statuses].sort(), [200, 400, 401, 404, 405, 413, 415, 500]);
  });
}

test("any JSON arguments and results survive a round trip", async (t) => {
  const baseURL = await host(t, serve({ prefix: "", routers: [users] }));
  const client = api({ context: { baseURL } }).router({
    name: "users",
    routes: remote<typeof users>(),
  });
  const json = fc.jsonValue({ stringUnit: "binary" }).map((value) =>
    JSON.parse(JSON.stringify(value))
  );
  const property = fc.asyncProperty(json, json, async (first, second) => {
    assert.deepEqual(await client.call("echo", first, second), { first, second });
  });
  await fc.assert(property, { seed: 7, numRuns: 200 });
});

test("with superjson, Date, Map, Set, bigint and undefined survive a round trip", async (t) => {
  const baseURL = await host(t, serve({ prefix: "", routers: [users], serializer: superjson }));
  const routes = remote<typeof users>({ serializer: superjson });
  const client = api({ context: { baseURL } }).router({ name: "users", routes });
  const { rich } = fc.letrec<{ rich: unknown }>((tie) => ({
    rich: fc.oneof(
      { maxDepth: 3 },
      fc.oneof(
        fc.string(),
        fc.integer(),
        fc.bigInt(),
        fc.date({ noInvalidDate: true }),
        fc.constantFrom(undefined, null),
      ),
      fc.array(tie("rich"), { maxLength: 3 }),
      fc.array(tie("rich"), { maxLength: 3 }).map((items) => new Set(items)),
      fc.array(fc.tuple(fc.string(), tie("rich")), { maxLength: 3 }).map((pairs) => new Map(pairs)),
      fc.tuple(tie("rich"), tie("rich")).map(([one, other]) => ({ one, other })),
    ),
  }));
  const property = fc.asyncProperty(rich, rich, async (first, second) => {
    assert.deepEqual(await client.call("echo", first, second), { first, second });
  });
  await fc.assert(property, { seed: 8, numRuns: 200 });
});
