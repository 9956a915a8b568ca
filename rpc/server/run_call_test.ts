// What does not depend on the host. tests/hosts has the rest.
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

const requestFor = (path: string, init = post("{}")) =>
  new Request(`http://localhost${path}`, init);

/** What an endpoint that runs `fn` answers, and what is logged. */
async function answerOf(fn: () => unknown, config: Partial<ServeConfig> = {}, init?: RequestInit) {
  const routers = [
    a.router({ name: "r", routes: [a.endpoint("x", [], fn)], adapters: { served } }),
  ];
  let logged = "";
  const handler = serve({ prefix: "", routers, onError: (error) => logged += error, ...config });
  const answer = await handler(
    requestFor("/r/x", init ?? post((config.serializer ?? JSON).stringify({}))),
  );
  return { status: answer.status, text: await answer.text(), logged };
}

test("a 404 names the start of the path, and the prefix or the option where they are the cause", async () => {
  const messageAt = async (path: string, config = {}) => {
    const answer = await serve({ prefix: "/rpc", routers: [users], ...config })(requestFor(path));
    return (await answer.json()).error?.message;
  };
  assert.equal(
    await messageAt("/rpc/users/gone?key=hush"),
    'There is no such route: "/rpc/users/gone"',
  );
  for (const path of ["/users/nothing", "/api/rpc/users/nothing", "/rpc/v2/users/nothing"]) {
    assert.match(await messageAt(path), /the prefix is "\/rpc"/);
  }
  assert.match(await messageAt("/rpc/users/nothing/"), /trailingSlash: true/);
  assert.ok((await messageAt(`/rpc/${"x".repeat(5000)}`)).length < 200);

  const trailingSlash = { trailingSlash: true };
  assert.equal(await messageAt("/rpc/users/nothing", trailingSlash), undefined);
  assert.equal(await messageAt("/rpc/users/nothing/", trailingSlash), undefined);
  assert.match(await messageAt("/rpc/users/nothing//", trailingSlash), /no such route/);
});

test("a result that would arrive as {} is a 500 whose log names the remedy", async () => {
  const lost = [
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
    for (const value of [...lost, ...serializer ? [] : [new Map([[1, 2]]), new Set([1])]]) {
      for (const result of [value, ok(value), err(value)]) {
        const { status, logged } = await answerOf(() => result, { serializer });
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
    assert.equal((await answerOf(() => value)).text, JSON.stringify({ v: 1, value }));
  }
  assert.equal((await answerOf(() => new Map([[1, 2]]), { serializer: superjson })).status, 200);
});

test("issues stay under 16 kB, however long or deep the caller's text", async () => {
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
      const answer = await handler(requestFor(`/r/${route}`, post(JSON.stringify({ 0: value }))));
      const bytes = await answer.arrayBuffer();
      assert.ok(bytes.byteLength <= 16_000, `${bytes.byteLength} bytes`);
      assert.ok(JSON.parse(new TextDecoder().decode(bytes)).error.issues.length > 0);
    }
  }
});

test("a body that its host has decompressed passes, though the header is still on it", async () => {
  assert.equal(
    (await answerOf(() => 1, {}, post("{}", { "content-encoding": "gzip" }))).status,
    200,
  );
});

test("a body that context has read is a 500 whose log says so", async () => {
  const { status, logged } = await answerOf(() => 1, {
    context: async (request) => void await request.text(),
  });
  assert.equal(status, 500);
  assert.match(logged, /already been read/);
});

test("context gets the host's further arguments only if it declares them", async () => {
  const config = { prefix: "", routers: [users] };
  const valueOf = async (answer: Promise<Response>) => (await (await answer).json()).value;
  const declared = serve({
    ...config,
    context: (_request, _headers, env: { USER: string }) => ({ user: env.USER }),
  });
  expectTypeOf(declared).parameters.toEqualTypeOf<[Request, { USER: string }]>();
  assert.equal(await valueOf(declared(requestFor("/users/me"), { USER: "ada" })), "ada");
  const defaulted = serve({
    ...config,
    context: (_request, _headers, user: string = "bob") => ({ user }),
  });
  assert.equal(await valueOf(defaulted(requestFor("/users/me"), { info: 1 })), "bob");
});

test("onError gets the call's context, and one that never ends does not hold the answer", async () => {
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
  for (const path of ["/r/x", "/r/x?"]) assert.equal((await handler(requestFor(path))).status, 500);
  assert.deepEqual(seen, [{ user: "ada" }, undefined]);
});

test("an error is reported though the caller has left, unless that caused it", async () => {
  const signal = AbortSignal.abort("gone");
  const loggedFor = async (error: unknown) =>
    (await answerOf(() => Promise.reject(error), {}, { ...post("{}"), signal })).logged;
  assert.equal(await loggedFor(new Error("Query failed", { cause: "gone" })), "");
  assert.equal(await loggedFor(new DOMException("Stopped", "AbortError")), "");
  assert.equal(await loggedFor(new Error("No database")), "Error: No database");
  const own = new DOMException("Stopped", "AbortError");
  assert.match((await answerOf(() => Promise.reject(own))).logged, /Stopped/);
});

test("a 404 or an early refusal leaves the body for whoever comes next", async () => {
  const handler = serve({ prefix: "", routers: [users], context: () => fail(401, "Sign in") });
  for (const [path, status] of [["/other", 404], ["/users/me", 401]] as const) {
    const request = requestFor(path, post(" ".repeat(1e5), { "content-length": "100000" }));
    assert.equal((await handler(request)).status, status);
    assert.equal((await request.text()).length, 1e5);
  }
});

test("a config for one router is a config for any, as its onError is", () => {
  const own: ServeConfig<typeof users> = {
    prefix: "",
    routers: [users],
    onError: (_, { route }) => route,
  };
  const any: ServeConfig = own;
  const call: FailedCall = { request: requestFor("/"), routerName: "users", route: "me" };
  assert.equal(any.onError?.(new Error(), call), "me");
});

test("a result whose only content is a getter that it inherits from far up is a 500 too", async () => {
  class Priced {
    get price() {
      return 4;
    }
  }
  assert.match(
    (await answerOf(() => new class Tea extends Priced {}())).logged,
    /this Tea .* would arrive as \{\}/,
  );
});

test("a result that has toJSON, or fields of its own, is sent even when it is empty", async () => {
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
  class Patch {
    name: string | undefined = undefined;
    get isEmpty() {
      return !this.name;
    }
  }
  const cases = [
    [new Counts(), {}],
    [Immutable.Map(), {}],
    [Immutable.Record({ name: undefined })(), {}],
    [new Valve(), { pipe: "main" }],
    [Object.assign(new Set(), { pipe: () => {}, name: "tags" }), { name: "tags" }],
    [new Patch(), {}],
  ];
  for (const [result, value] of cases) {
    assert.deepEqual(JSON.parse((await answerOf(() => result)).text), { v: 1, value });
    assert.equal((await answerOf(() => ok(result))).status, 200);
  }
});
