// Behaviour that is the same on every server. tests/hosts covers the rest.
import assert from "node:assert/strict";
import { Readable } from "node:stream";
import { test } from "node:test";
import { expectTypeOf } from "expect-type";
import Immutable from "immutable";
import superjson from "superjson";
import { z } from "zod";
import { fail, type FailedCall, serve, type ServeConfig, served } from "@hulla/api-rpc";
import { err, ok } from "@hulla/control";
import { onServer as a, post, users } from "#support/users.ts";

const createRequest = (path: string, init = post("{}")) =>
  new Request(`http://localhost${path}`, init);

/** Calls an endpoint that runs `fn`, and returns its response and what `onError` logged. */
async function callEndpoint(
  fn: () => unknown,
  config: Partial<ServeConfig> = {},
  init?: RequestInit,
) {
  const routers = [
    a.router({ name: "r", routes: [a.endpoint("x", [], fn)], adapters: { served } }),
  ];
  let logged = "";
  const handler = serve({ prefix: "", routers, onError: (error) => logged += error, ...config });
  const response = await handler(
    createRequest("/r/x", init ?? post((config.serializer ?? JSON).stringify({}))),
  );
  return { status: response.status, text: await response.text(), logged };
}

test("a 404 quotes the truncated path, and hints at the prefix or trailingSlash if that is the cause", async () => {
  const getMessage = async (path: string, config = {}) => {
    const response = await serve({ prefix: "/rpc", routers: [users], ...config })(
      createRequest(path),
    );
    return (await response.json()).error?.message;
  };
  assert.equal(
    await getMessage("/rpc/users/gone?key=hush"),
    'There is no such route: "/rpc/users/gone"',
  );
  for (const path of ["/users/nothing", "/api/rpc/users/nothing", "/rpc/v2/users/nothing"]) {
    assert.match(await getMessage(path), /the prefix is "\/rpc"/);
  }
  assert.match(await getMessage("/rpc/users/nothing/"), /trailingSlash: true/);
  assert.ok((await getMessage(`/rpc/${"x".repeat(5000)}`)).length < 200);

  const trailingSlash = { trailingSlash: true };
  assert.equal(await getMessage("/rpc/users/nothing", trailingSlash), undefined);
  assert.equal(await getMessage("/rpc/users/nothing/", trailingSlash), undefined);
  assert.match(await getMessage("/rpc/users/nothing//", trailingSlash), /no such route/);
});

test("a result that would serialize as {} is a 500, and the logged error says how to fix it", async () => {
  const unserializable = [
    new Response("x"),
    new Blob(["x"]),
    new ReadableStream(),
    Readable.from([]),
    (function* () {})(),
    (async function* () {})(),
    { async *[Symbol.asyncIterator]() {} },
    new ArrayBuffer(1),
    new class {
      get total() {
        return 1;
      }
    }(),
  ];
  for (const serializer of [undefined, superjson]) {
    for (
      const value of [...unserializable, ...serializer ? [] : [new Map([[1, 2]]), new Set([1])]]
    ) {
      for (const result of [value, ok(value), err(value)]) {
        const { status, logged } = await callEndpoint(() => result, { serializer });
        assert.equal(status, 500);
        assert.match(logged, /would arrive as \{\}; (return|use)/);
      }
    }
  }
  class Page {
    total = 1;
    *[Symbol.iterator]() {}
  }
  for (
    const value of [{}, new class {}(), new Date(0), new Uint8Array(1), new Page(), { pipe: 1 }]
  ) {
    assert.equal((await callEndpoint(() => value)).text, JSON.stringify({ v: 1, value }));
  }
  assert.equal(
    (await callEndpoint(() => new Map([[1, 2]]), { serializer: superjson })).status,
    200,
  );
});

test("validation issues stay under 16 kB, however long or deep the input", async () => {
  const Deep: z.ZodType = z.lazy(() => z.record(z.string(), Deep));
  const routes = [
    a.endpoint("deep", Deep, () => 1),
    a.endpoint("strict", z.strictObject({}), () => 1),
  ];
  const handler = serve({
    prefix: "",
    routers: [a.router({ name: "r", routes, adapters: { served } })],
  });
  for (const key of ["k", "\0", "菓", "😀"].map((character) => character.repeat(1000))) {
    const leaves = Object.fromEntries(Array.from({ length: 30 }, (_, index) => [key + index, 1]));
    const deep = Array.from({ length: 60 }).reduce((inner) => ({ [key]: inner }), leaves);
    for (const [route, value] of [["deep", deep], ["deep", leaves], ["strict", leaves]]) {
      const response = await handler(
        createRequest(`/r/${route}`, post(JSON.stringify({ 0: value }))),
      );
      const bytes = await response.arrayBuffer();
      assert.ok(bytes.byteLength <= 16_000, `${bytes.byteLength} bytes`);
      assert.ok(JSON.parse(new TextDecoder().decode(bytes)).error.issues.length > 0);
    }
  }
});

test("an already decompressed body is accepted although it still has Content-Encoding", async () => {
  assert.equal(
    (await callEndpoint(() => 1, {}, post("{}", { "content-encoding": "gzip" }))).status,
    200,
  );
});

test("a body that context has already read is a 500, and the logged error says so", async () => {
  const { status, logged } = await callEndpoint(() => 1, {
    context: async (request) => void await request.text(),
  });
  assert.equal(status, 500);
  assert.match(logged, /already been read/);
});

test("context receives the runtime's extra arguments only if it declares them", async () => {
  const config = { prefix: "", routers: [users] };
  const getValue = async (response: Promise<Response>) => (await (await response).json()).value;
  const declared = serve({
    ...config,
    context: (_request, _headers, env: { USER: string }) => ({ user: env.USER }),
  });
  expectTypeOf(declared).parameters.toEqualTypeOf<[Request, { USER: string }]>();
  assert.equal(await getValue(declared(createRequest("/users/me"), { USER: "ada" })), "ada");
  const defaulted = serve({
    ...config,
    context: (_request, _headers, user: string = "bob") => ({ user }),
  });
  assert.equal(await getValue(defaulted(createRequest("/users/me"), { info: 1 })), "bob");
});

test("onError receives the call's context, and one that never settles does not block the response", async () => {
  const routes = [a.endpoint("x", [], () => assert.fail("No database"))];
  const seen: unknown[] = [];
  const handler = serve({
    prefix: "",
    routers: [a.router({ name: "r", routes, adapters: { served } })],
    context: ({ url }) => url.endsWith("?") ? assert.fail("No session") : { user: "ada" },
    onError(_, { context }) {
      expectTypeOf(context?.user).toEqualTypeOf<string | null | undefined>();
      seen.push(context);
      return context && new Promise(() => {});
    },
  });
  for (const path of ["/r/x", "/r/x?"]) {
    assert.equal((await handler(createRequest(path))).status, 500);
  }
  assert.deepEqual(seen, [{ user: "ada" }, undefined]);
});

test("an error after a client disconnect is reported, unless the disconnect caused it", async () => {
  const signal = AbortSignal.abort("gone");
  const getLog = async (error: unknown) =>
    (await callEndpoint(() => Promise.reject(error), {}, { ...post("{}"), signal })).logged;
  assert.equal(await getLog(new Error("Query failed", { cause: "gone" })), "");
  assert.equal(await getLog(new DOMException("Stopped", "AbortError")), "");
  assert.equal(await getLog(new Error("No database")), "Error: No database");
  const own = new DOMException("Stopped", "AbortError");
  assert.match((await callEndpoint(() => Promise.reject(own))).logged, /Stopped/);
});

test("a 404 or a rejection from context leaves the body unread for the next handler", async () => {
  const handler = serve({ prefix: "", routers: [users], context: () => fail(401, "Sign in") });
  for (const [path, status] of [["/other", 404], ["/users/me", 401]] as const) {
    const request = createRequest(path, post(" ".repeat(1e5), { "content-length": "100000" }));
    assert.equal((await handler(request)).status, status);
    assert.equal((await request.text()).length, 1e5);
  }
});

test("a ServeConfig for a specific router, with onError, is assignable to the general type", () => {
  const own: ServeConfig<typeof users> = {
    prefix: "",
    routers: [users],
    onError: (_, { route }) => route,
  };
  const any: ServeConfig = own;
  const call: FailedCall = { request: createRequest("/"), routerName: "users", route: "me" };
  assert.equal(any.onError?.(new Error(), call), "me");
});

test("a result whose only content is a getter on a superclass is a 500", async () => {
  class Priced {
    get price() {
      return 4;
    }
  }
  assert.match(
    (await callEndpoint(() => new class Tea extends Priced {}())).logged,
    /this Tea .* would arrive as \{\}/,
  );
});

test("an empty result that has toJSON is sent, and so is an instance with a field named pipe", async () => {
  class Counts extends Map<string, number> {
    toJSON() {
      return Object.fromEntries(this);
    }
  }
  class Valve {
    pipe = "main";
    get isOpen() {
      return true;
    }
  }
  const cases = [
    [new Counts(), {}],
    [Immutable.Map(), {}],
    [Immutable.Record({ name: undefined })(), {}],
    [new Valve(), { pipe: "main" }],
    [Object.assign(new Set(), { pipe: () => {}, name: "tags" }), { name: "tags" }],
  ];
  for (const [result, value] of cases) {
    assert.deepEqual(JSON.parse((await callEndpoint(() => result)).text), { v: 1, value });
    assert.equal((await callEndpoint(() => ok(result))).status, 200);
  }
});
