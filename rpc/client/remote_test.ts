import { createClient } from "#support/react.ts";
import assert from "node:assert/strict";
import { test } from "node:test";
import { dehydrate, hydrate } from "@tanstack/react-query";
import { expectTypeOf } from "expect-type";
import superjson from "superjson";
import { z } from "zod";
import { api, ValidationError } from "@hulla/api";
import { infiniteQuery, mutation, query, queryFilter, queryKey } from "@hulla/api-query";
import { HTTPError, isNetworkError, retry, TimeoutError, withRequest } from "@hulla/api-request";
import {
  batch,
  CallError,
  type NotInJSON,
  remote,
  serve,
  served,
  type ServedRouter,
} from "@hulla/api-rpc";
import { keyFilter, mutation as swrMutation, swr, swrInfinite } from "@hulla/api-swr";
import { type Err, err, type Ok, ok } from "@hulla/control";
import { safe } from "@hulla/control/adapter";
import { host } from "#support/host.ts";
import { failureOf } from "#support/send.ts";
import { json, type Owner, serve as record } from "#support/server.ts";
import { startShelf } from "#support/shelf.ts";
import { onServer, users } from "#support/users.ts";

const a = api({ context: { baseURL: "" } });
const adapters = { query, infiniteQuery, mutation, queryKey, queryFilter, swr, keyFilter, safe };
const client = a.router({ name: "users", routes: remote<typeof users>(), adapters });

async function connectClient(t: Owner) {
  const context = (request: Request) => ({ user: request.headers.get("x-user") });
  return client.with({
    baseURL: `${await host(t, serve({ prefix: "/rpc", routers: [users], context }))}/rpc`,
  });
}

test("a direct call and a remote call have the same value, Result, error and cache key", async (t) => {
  const remoteClient = await connectClient(t);
  assert.deepEqual(await remoteClient.call("byId", "7"), await users.call("byId", "7"));
  assert.equal(await remoteClient.call("nothing"), undefined);
  for (const name of ["ada", "bob"]) {
    assert.deepEqual(await remoteClient.call("claim", name), await users.call("claim", name));
    assert.deepEqual(await remoteClient.safe.call("claim", name), await users.call("claim", name));
  }
  const many = Array(30).fill(1);
  const errors = [
    [CallError, remoteClient.call("me"), users.call("me")],
    [ValidationError, remoteClient.call("tags", many), users.call("tags", many)],
  ] as const;
  await Promise.all(errors.map(async ([Class, ...calls]) => {
    const [received, direct] = await Promise.all(calls.map(failureOf));
    assert.ok(received instanceof Class && direct instanceof Class);
    assert.deepEqual([received.message, { ...received }], [direct.message, { ...direct }]);
  }));
  assert.deepEqual(
    remoteClient.query.call("byId", "7").queryKey,
    users.query.call("byId", "7").queryKey,
  );
});

test("every adapter has exact types on a remote router, and a wrong name, argument or router is a type error", async (t) => {
  const remoteClient = await connectClient(t);
  const found = [
    await remoteClient.call("byId", "7"),
    await remoteClient.query.call("byId", "7").queryFn(),
    await remoteClient.infiniteQuery.call("byId", (id) => [id], "7").queryFn(),
    await remoteClient.mutation.call("byId").mutationFn("7"),
    await remoteClient.swr.call("byId", "7")[1](),
    (await remoteClient.safe.call("byId", "7")).orThrow(),
  ];
  expectTypeOf(found).toEqualTypeOf<{ id: string }[]>();
  assert.deepEqual(found, Array(6).fill({ id: "7" }));
  expectTypeOf(await remoteClient.call("claim", "a")).toEqualTypeOf<
    Ok<string, "claimed"> | Err<{ readonly name: "ada" }, "taken">
  >();
  // @ts-expect-error: no such route
  await assert.rejects(remoteClient.call("byld", "7"), /status 404: There is no such route/);
  // @ts-expect-error: the wrong argument
  await assert.rejects(remoteClient.call("byId", 7), ValidationError);
  // @ts-expect-error: no such route, and not a valid path segment
  assert.throws(() => remoteClient.call("../admin/x"), /no such "call" route/);
  // @ts-expect-error: the server's router has another name
  a.router({ name: "people", routes: remote<typeof users>() });
  // @ts-expect-error: it is not served
  remote<typeof client>();
});

test("queries prefetched on the server hydrate the client, and match its filters", async () => {
  const [onTheServer, inBrowser] = [createClient(), createClient()];
  await onTheServer.prefetchQuery(users.query.call("byId", "7"));
  hydrate(inBrowser, JSON.parse(JSON.stringify(dehydrate(onTheServer))));
  inBrowser.setQueryData(["call/users/archive/byId"], "another router's");
  assert.deepEqual(inBrowser.getQueryData(client.queryKey("byId", "7")), { id: "7" });
  assert.deepEqual(inBrowser.getQueriesData(client.queryFilter()), [[["call/users/byId", "7"], {
    id: "7",
  }]]);
  assert.equal(client.keyFilter()(["call/users/byId", "7"]), true);
});

test("remote calls support headers, fetch wrappers, timeouts and signals", async (t) => {
  assert.equal(
    await withRequest(await connectClient(t), { headers: { "x-user": "ada" } }).call("me"),
    "ada",
  );
  const server = await record(t, (res, { url }, count) => {
    if (url.endsWith("byId")) json(res, { v: 1, value: { id: "7" } }, count === 1 ? 503 : 200);
    if (url.endsWith("me")) res.socket?.destroy();
  });
  const remoteClient = client.with({ baseURL: server.url });
  const requestInit = {
    fetch: retry({ methods: ["POST"], delay: 0 }),
    headers: { "content-type": "text/plain" },
  };
  assert.deepEqual(await withRequest(remoteClient, requestInit).call("byId", "7"), { id: "7" });
  assert.equal(server.last().headers["content-type"], "application/json");
  await assert.rejects(withRequest(remoteClient, { timeout: 20 }).call("nothing"), TimeoutError);
  await assert.rejects(remoteClient.with({ signal: AbortSignal.abort() }).call("nothing"), {
    name: "AbortError",
  });
  assert.ok(isNetworkError(await failureOf(remoteClient.call("me"))));
  await assert.rejects(
    remoteClient.call("echo", new Map(), 1),
    /route "echo".*JSON cannot hold the Map/,
  );
});

test("an unrelated response is an HTTPError, even with status 200", async (t) => {
  const responses = [[200, "<h1>Sign in</h1>"], [200, ""], [200, '{"value":1}'], [200, "null"], [
    502,
    '{"error":{"name":"CallError"}}',
  ]] as const;
  const server = await record(
    t,
    (res, _, count) => res.writeHead(responses[count - 1]![0]).end(responses[count - 1]![1]),
  );
  for (const [status] of responses) {
    const error = await failureOf(
      client.with({ baseURL: `${server.url}?key=hush` }).call("nothing"),
    );
    assert.ok(error instanceof HTTPError && error.status === status);
    assert.ok(
      error.message.startsWith(`Cannot POST ${server.url}/users/nothing (route "nothing"): `),
      error.message,
    );
  }
});

interface Row {
  at: Date;
  size: bigint;
  ids: Set<number>;
  list: (Date | undefined)[];
  pair: [number, Date];
  parent?: Row;
}
const row: Row = {
  at: new Date(0),
  size: 1n,
  ids: new Set([1]),
  list: [undefined],
  pair: [1, new Date(0)],
};
const rows = onServer.router({
  name: "rows",
  routes: [
    onServer.endpoint("rich", [], () => row),
    onServer.endpoint(
      "light",
      [],
      (): Omit<Row, "size"> => ({ ...row, size: undefined }) as Omit<Row, "size">,
    ),
    onServer.endpoint("dated", z.boolean(), (fine) => fine ? ok(row.at) : err(row.at, "late")),
    onServer.endpoint("fail", [], () => Promise.reject(new CallError(410, "Gone", row.at))),
  ],
  adapters: { served },
});

test("remote results are typed as they are after a JSON round trip", async (t) => {
  const baseURL = await host(t, serve({ prefix: "", routers: [rows] }));
  const remoteClient = a.router({ name: "rows", routes: remote<typeof rows>() }).with({ baseURL });
  const { at, list, pair, ids, parent } = await remoteClient.call("light");
  expectTypeOf([at, list, pair, parent?.at] as const)
    .toEqualTypeOf<readonly [string, (string | null)[], [number, string], string | undefined]>();
  assert.deepEqual([at, list, pair], [row.at.toJSON(), [null], [1, at]]);
  expectTypeOf(ids).toExtend<NotInJSON<`JSON cannot carry a Set${string}`>>();
  // @ts-expect-error: JSON serializes a Set as {}
  assert.equal(ids.size, undefined);
  const dated = await remoteClient.call("dated", false);
  expectTypeOf(dated).toEqualTypeOf<Ok<string, "ok"> | Err<string, "late">>();
  assert.deepEqual(dated, err(at, "late"));
});

test("a serializer on both sides keeps exact types, and one on only one side is a clear error", async (t) => {
  const [rich, plain] = await Promise.all(
    [superjson, undefined].map((serializer) =>
      host(t, serve({ prefix: "", routers: [rows], serializer }))
    ),
  );
  const exact = a.router({ name: "rows", routes: remote<typeof rows>({ serializer: superjson }) });
  const remoteClient = exact.with({ baseURL: rich! });
  expectTypeOf(await remoteClient.call("rich")).toEqualTypeOf<Row>();
  assert.deepEqual([await remoteClient.call("rich"), await remoteClient.call("dated", true)], [
    row,
    ok(row.at),
  ]);
  await assert.rejects(remoteClient.call("fail"), { name: "CallError", data: row.at });

  const mismatch = /^HTTPError: .*status 400: .*must have the same serializer/;
  await assert.rejects(exact.with({ baseURL: plain! }).call("rich"), mismatch);
  await assert.rejects(
    a.router({ name: "rows", routes: remote<typeof rows>() }).with({ baseURL: rich! }).call("rich"),
    mismatch,
  );
});

test("a serializer on only one side is a clear error for a get, an upload and a batch", async (t) => {
  for (const [onServer, onClient] of [[superjson, undefined], [undefined, superjson]]) {
    const { shelf, users } = await startShelf(t, { serializer: onServer, maxBatch: 2 }, {
      serializer: onClient,
      fetch: batch(),
    });
    const calls = [
      shelf.get("plans"),
      shelf.call("mirror", new Blob(["tea"])),
      users.call("byId", "7"),
      users.call("nothing"),
    ];
    const expected = { status: 400, message: /must have the same serializer/ };
    await Promise.all(calls.map((call) => assert.rejects(call, expected)));
  }
});

test("middleware, interceptors and SWR's other adapters work on a remote router", async (t) => {
  const seen: string[] = [];
  const remoteClient = a.router({
    name: "users",
    routes: remote<typeof users>(),
    middleware: [(ctx, next) => {
      if (ctx.route === "byId") seen.push(ctx.args[0]);
      return next();
    }],
    interceptors: { fn: (req) => ({ ...req, data: { 0: "8" } }) },
    adapters: { swrInfinite, swrMutation },
  }).with((await connectClient(t)).context);
  const [getKey, fetchPage] = remoteClient.swrInfinite.call("byId", () => ["7"]);
  const [, trigger] = remoteClient.swrMutation.call("byId");
  assert.deepEqual([await fetchPage(getKey(0, null)!), await trigger(null, { arg: "7" })], [{
    id: "8",
  }, { id: "8" }]);
  assert.deepEqual(seen, ["7", "7"]);
});

test("unrelated JSON with v: 1 is an HTTPError, and a parse error is its cause", async (t) => {
  const responses = [
    '{"v":1,"status":"login"}',
    '{"v":1,"result":"ok"}',
    '{"v":1,"error":null}',
    "<p>",
  ];
  const server = await record(t, (res, _, count) => res.end(responses[count - 1]));
  const causes = [];
  for (const _ of responses) {
    const error = await failureOf(client.with({ baseURL: server.url }).call("nothing"));
    assert.match(`${error}`, /^HTTPError: .*is not a handler's answer/);
    causes.push((error.cause as Error | undefined)?.name);
  }
  assert.deepEqual(causes, [undefined, "TypeError", undefined, "SyntaxError"]);
});

test("a result's any member does not stop its other members from being typed as JSON", async (t) => {
  const value = { meta: JSON.parse("1"), at: new Date(0) };
  const routes = [onServer.endpoint("x", [], () => value)];
  const router = onServer.router({ name: "r", routes, adapters: { served } });
  const baseURL = await host(t, serve({ prefix: "", routers: [router] }));
  const { at, meta } = await a.router({ name: "r", routes: remote<typeof router>() }).with({
    baseURL,
  }).call("x");
  expectTypeOf(at).toEqualTypeOf<string>();
  expectTypeOf(meta).toBeAny();
  assert.equal(at, value.at.toJSON());
});

test("a generic function can create the client of any served router, with exact types", async (t) => {
  const b = api({ context: { baseURL: await host(t, serve({ prefix: "", routers: [users] })) } });
  const connect = <R extends ServedRouter = never>(name: R["routerName"]) =>
    b.router({ name, routes: remote<R>(), adapters });
  const inline = <R extends ServedRouter>(name: R["routerName"]) =>
    b.router({ name, routes: remote<R>(), adapters: { query } });

  const remoteClient = connect<typeof users>("users");
  expectTypeOf(await remoteClient.call("byId", "7")).toEqualTypeOf<{ id: string }>();
  expectTypeOf(remoteClient.query.call("byId", "7")).toEqualTypeOf(client.query.call("byId", "7"));
  expectTypeOf(remoteClient.mutation.call("byId")).toEqualTypeOf(client.mutation.call("byId"));
  expectTypeOf(remoteClient.swr.call("byId", "7")).toEqualTypeOf(client.swr.call("byId", "7"));
  expectTypeOf(remoteClient.queryKey.call("byId")).toEqualTypeOf(client.queryKey.call("byId"));
  expectTypeOf((await remoteClient.safe.call("byId", "7")).orThrow()).toEqualTypeOf<
    { id: string }
  >();
  const { queryFn } = inline<typeof users>("users").query.call("byId", "7");
  expectTypeOf(await queryFn()).toEqualTypeOf<{ id: string }>();
  assert.deepEqual(await queryFn(), { id: "7" });
  // @ts-expect-error: another router's name
  connect<typeof users>("orders");
  // @ts-expect-error: the router's type argument is missing
  connect("users");
});

test("an invalid Date in a remote call's arguments rejects, and nothing is sent", async (t) => {
  const server = await record(t, (res) => json(res, { v: 1 }));
  const dates = onServer.router({
    name: "dates",
    routes: [
      onServer.endpoint("post", z.unknown(), () => {}, { files: true }),
      onServer.endpoint.get("read", z.unknown(), () => {}),
      onServer.endpoint.stream("feed", z.unknown(), async function* () {}),
    ],
    adapters: { served },
  });
  const remoteClient = a.router({ name: "dates", routes: remote<typeof dates>() })
    .with({ baseURL: server.url });
  const at = new Date(NaN);
  const invalid = { name: "TypeError", message: /the Date in "\w+" is invalid; pass null/ };
  for (const input of [at, { at }, [{ list: [at] }], { toJSON: () => ({ at }) }]) {
    await assert.rejects(remoteClient.call("post", input), invalid);
    await assert.rejects(remoteClient.call("post", [input, new Blob(["x"])]), invalid);
    await assert.rejects(remoteClient.get("read", input), invalid);
    await assert.rejects(remoteClient.stream("feed", input), invalid);
  }
  assert.equal(server.received.length, 0);

  await remoteClient.call("post", [
    null,
    { toJSON: () => null },
    Object.assign(new Error(), { at }),
  ]);
  assert.equal(server.last().body, '{"0":[null,null,{"at":null}]}');
  await withRequest(remoteClient, { serializer: JSON }).call("post", at);
  assert.equal(server.last().body, '{"0":null}');
});

test("an invalid Date in a result still arrives as null", async (t) => {
  const routes = [onServer.endpoint("at", [], () => new Date(NaN))];
  const clock = onServer.router({ name: "clock", routes, adapters: { served } });
  const baseURL = await host(t, serve({ prefix: "", routers: [clock] }));
  const remoteClient = a.router({ name: "clock", routes: remote<typeof clock>() }).with({
    baseURL,
  });
  assert.equal(await remoteClient.call("at"), null);
});

test("what an fn interceptor adds to a remote call's argument stays in that call", async (t) => {
  const server = await record(t, (res) => json(res, { v: 1 }));
  const remoteClient = a.router({
    name: "users",
    routes: remote<typeof users>(),
    interceptors: {
      fn: (req) => {
        (req.data as [Record<string, string>])[0].token = "secret";
        return req;
      },
    },
  }).with({ baseURL: server.url });
  const shared = {};
  await remoteClient.call("echo", shared);
  assert.deepEqual([server.last().body, shared], ['{"0":{"token":"secret"}}', {}]);
});
