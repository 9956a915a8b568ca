// Behaviour that is the same on every server. tests/hosts/batches.ts covers the rest.
import assert from "node:assert/strict";
import { getEventListeners } from "node:events";
import { test } from "node:test";
import superjson from "superjson";
import { z } from "zod";
import { api } from "@hulla/api";
import { isNetworkError, resolve, retry, withRequest } from "@hulla/api-request";
import { batch, endpoint, fail, type FailedCall, remote, serve, served } from "@hulla/api-rpc";
import { err } from "@hulla/control";
import { host } from "#support/host.ts";
import { failureOf } from "#support/send.ts";
import { type Owner, type Reply, serve as record, until } from "#support/server.ts";
import { shelfHandler, startShelf } from "#support/shelf.ts";
import { abortOf, collect } from "#support/streams.ts";
import { onServer as a, post, type users } from "#support/users.ts";

const BATCH = "POST /rpc/$batch";
const start = (t: Owner, config = {}, options = {}) =>
  startShelf(t, { maxBatch: 20, ...config }, { fetch: batch(options) });
const ids = (count: number) => Array.from({ length: count }, (_, index) => `${index}`);

test("calls in one turn share a request and a context, and each gets its own result or error", async (t) => {
  let contexts = 0;
  const { users, requests } = await start(t, { context: () => void contexts++ });
  const later = Promise.resolve().then(() => users.call("nothing"));
  const [value, result, taken, unauthenticated, invalid, gone] = await Promise.all([
    users.call("byId", "7"),
    users.call("claim", "ada"),
    failureOf(users.call("reserve", "ada")),
    failureOf(users.call("me")),
    failureOf(users.call("tags", [1 as never])),
    failureOf(users.call("gone" as "me")),
  ]);
  assert.deepEqual([value, result, await later], [
    { id: "7" },
    err({ name: "ada" }, "taken"),
    undefined,
  ]);
  assert.ok(users.failed.call("reserve", taken, 409));
  assert.deepEqual([unauthenticated.name, invalid.name], ["CallError", "ValidationError"]);
  assert.match(gone.message, /^Cannot POST \S+\/users\/gone .* 404/);
  assert.deepEqual([requests, contexts], [[BATCH], 1]);
});

test("batched calls run concurrently, across routers, each with its own router's context", async (t) => {
  let arrived = 0;
  const createRouter = <Name extends string>(name: Name) => {
    const b = api({ context: { own: name }, methods: (ctx) => ({ endpoint: endpoint(ctx) }) });
    const meet = b.endpoint(
      "meet",
      [],
      async ({ own }) => (arrived++, await until(() => arrived === 2), own),
    );
    return b.router({ name, routes: [meet], adapters: { served } });
  };
  const [one, two] = [createRouter("one"), createRouter("two")];
  const { baseURL, requests } = await start(t, { routers: [one, two] });
  const b = api({ context: { baseURL: `${baseURL}?key=k`, requestInit: { fetch: batch() } } });
  const calls = [
    b.router({ name: "one", routes: remote<typeof one>() }).call("meet"),
    b.router({ name: "two", routes: remote<typeof two>() }).call("meet"),
  ];
  assert.deepEqual([await Promise.all(calls), requests], [["one", "two"], [BATCH]]);
});

test("a serializer works inside a batch", async (t) => {
  const { users, requests } = await start(t, { serializer: superjson });
  const results = await Promise.all([
    users.call("echo", 1n, 2),
    users.call("echo", new Date(0), 3),
  ]);
  assert.deepEqual([results.map(({ first }) => first), requests], [[1n, new Date(0)], [BATCH]]);
});

test("a batch is split by call count and by size", async (t) => {
  const { users, requests } = await start(t, { maxBatch: 5 }, { max: 5 });
  const found = await Promise.all(ids(11).map((id) => users.call("byId", id)));
  assert.deepEqual(found.map(({ id }) => id), ids(11));
  assert.deepEqual(requests.splice(0).sort(), [BATCH, BATCH, "POST /rpc/users/byId"]);
  await Promise.all(ids(5).map(() => users.call("byId", "x".repeat(7900))));
  assert.deepEqual(requests, [BATCH, BATCH]);
});

test("a batch has at most 20 calls by default", async (t) => {
  const { users, requests } = await startShelf(t, { maxBatch: 30 }, { fetch: batch() });
  await Promise.all(Array.from({ length: 21 }, () => users.call("nothing")));
  assert.deepEqual(requests.sort(), ["POST /rpc/$batch", "POST /rpc/users/nothing"]);
});

test("a single call, a large call, a get, a stream, an upload and other requests are not batched", async (t) => {
  const feed = a.router({
    name: "feed",
    routes: [a.endpoint.stream("one", [], async function* () {
      yield 1;
    })],
    adapters: { served },
  });
  const fetch = batch();
  const { users, shelf, baseURL, requests } = await startShelf(t, {}, { fetch });
  const other = await startShelf(t, { routers: [feed] });
  const client = api({ context: { baseURL: other.baseURL, requestInit: { fetch } } })
    .router({ name: "feed", routes: remote<typeof feed>() });
  await Promise.all([
    users.call("byId", "7"),
    users.call("byId", "x".repeat(8001)),
    shelf.get("plans"),
    shelf.get("echo", "x".repeat(3000), 1),
    shelf.call("describe", new Blob(["tea"])),
    resolve({ url: `${baseURL}/users/byId`, data: { 0: "7" }, fetch }, { method: "post" }),
    client.stream("one").then(collect),
    client.stream("one").then(collect),
  ]);
  assert.equal(requests.length + other.requests.length, 8);
  assert.doesNotMatch([...requests, ...other.requests].join(), /batch/);
});

test("a batched call that may return a file is resent unbatched, and runs once", async (t) => {
  let runs = 0;
  const routes = [
    a.endpoint("report", [], () => new Blob([`${++runs}`]), { files: true }),
    a.endpoint("one", [], () => 1),
  ];
  const r = a.router({ name: "r", routes, adapters: { served } });
  const { baseURL, requests } = await start(t, { routers: [r] });
  const client = api({ context: { baseURL, requestInit: { fetch: batch() } } }).router({
    name: "r",
    routes: remote<typeof r>(),
  });
  const [file, one] = await Promise.all([client.call("report"), client.call("one")]);
  assert.deepEqual([await file.text(), one, requests], ["1", 1, [BATCH, "POST /rpc/r/report"]]);
});

test("calls that exceed maxBytes only together are resent unbatched", async (t) => {
  const { users, requests } = await start(t, { maxBytes: 100 });
  const long = "x".repeat(60);
  assert.deepEqual(await Promise.all([users.call("byId", long), users.call("byId", long)]), [{
    id: long,
  }, { id: long }]);
  assert.equal(requests.length, 3);
});

test("calls whose base URL, headers or options differ are never batched together", async () => {
  const sent: string[] = [];
  const handler = shelfHandler({ maxBatch: 20 });
  const fetch = batch({}, (url: string, init) => (sent.push(url), handler(new Request(url, init))));
  const client = api({ context: { baseURL: "http://localhost/rpc", requestInit: { fetch } } })
    .router({ name: "users", routes: remote<typeof users>() });
  const variants = [
    client,
    client.with({ baseURL: "http://127.0.0.1/rpc" }),
    client.with({ baseURL: "http://localhost/rpc?key=k" }),
    withRequest(client, { headers: () => Promise.resolve({ "x-user": "ada" }) }),
    withRequest(client, { headers: { "x-user": "bob" } }),
    withRequest(client, { credentials: "include" }),
  ];
  await Promise.all(variants.map((each) => each.call("nothing")));
  assert.deepEqual(
    sent.splice(0).map((url) => url.includes("/users/nothing")),
    variants.map(() => true),
  );
  await Promise.all([...variants, ...variants].map((each) => each.call("nothing")));
  assert.deepEqual(sent.map((url) => url.includes("/$batch")), variants.map(() => true));
});

test("a fetch wrapper around batch can add per-call credentials", async (t) => {
  const batched = batch();
  const { users, requests } = await startShelf(t, { maxBatch: 20 });
  const as = (user: string) =>
    withRequest(users, {
      fetch: (url, init) =>
        batched(url, { ...init, headers: new Headers({ ...init.headers, "x-user": user }) }),
    }).call("me");
  const names = ["ada", "bob", "ada", "bob"];
  assert.deepEqual([await Promise.all(names.map(as)), requests], [names, [BATCH, BATCH]]);
});

test("a server with batching off, or a lower limit, causes an error that names maxBatch", async (t) => {
  const old = await record(
    t,
    (res) => res.writeHead(404).end('{"v":1,"error":{"message":"There is no such route"}}'),
  );
  const none = (await start(t, { maxBatch: undefined })).users;
  for (
    const client of [none, none.with({ baseURL: old.url }), (await start(t, { maxBatch: 2 })).users]
  ) {
    const errors = await Promise.all(ids(3).map((id) => failureOf(client.call("byId", id))));
    for (const { name, message } of errors) {
      assert.match(`${name} ${message}`, /^HTTPError .*maxBatch/);
    }
  }
  assert.throws(() => batch({ max: 0 }), RangeError);
  for (const maxBatch of [-1, NaN, Infinity]) {
    assert.throws(() => serve({ prefix: "", routers: [], maxBatch }), RangeError);
  }
});

test("an error of the whole batch rejects each call as it would unbatched", async (t) => {
  const banned = (await start(t, { context: () => fail(404, "No such tenant") })).users;
  const both = (client: typeof banned) =>
    Promise.all(ids(2).map((id) => failureOf(client.call("byId", id))));
  for (const error of await both(banned)) assert.equal(`${error}`, "CallError: No such tenant");

  const reported: FailedCall[] = [];
  const broken = await start(t, {
    context: () => assert.fail("hush"),
    onError: (_: unknown, call: FailedCall) => reported.push(call),
  });
  for (const error of await both(broken.users)) {
    assert.match(error.message, /500: Internal server error$/);
  }
  assert.deepEqual(reported.map(({ routerName, route }) => [routerName, route]), [["", "$batch"]]);

  const entry = '{"status":200,"body":"{\\"v\\":1}"}';
  const replies: [Reply, (error: Error) => boolean][] = [
    [
      (res) => res.writeHead(502).end("Bad gateway"),
      (error) => Reflect.get(error, "data") === "Bad gateway",
    ],
    [(res) => res.destroy(), isNetworkError],
    [(res) => res.end("<h1>Sign in</h1>"), ({ cause }) => cause instanceof SyntaxError],
    [(res) => res.writeHead(404).end("Not here"), ({ message }) => /check baseURL/.test(message)],
    ...[
      "<h1>Sign in</h1>",
      '{"v":1,"value":1}',
      `{"v":1,"answers":[${entry}]}`,
      `{"v":1,"answers":[${entry},null]}`,
    ]
      .map((
        text,
      ): typeof replies[number] => [
        (res) => res.end(text),
        ({ message }) => /not a handler's answer/.test(message),
      ]),
  ];
  for (const [reply, isExpected] of replies) {
    const errors = await both(banned.with({ baseURL: (await record(t, reply)).url }));
    assert.deepEqual(errors.map(isExpected), [true, true], `${errors}`);
  }
});

test("retry around batch repeats only the call that failed", async (t) => {
  const runs: string[] = [];
  const flaky = a.endpoint(
    "flaky",
    z.string(),
    (id) => (runs.push(id), id === "1" && runs.length <= 3 ? fail(503, "Busy") : id),
  );
  const r = a.router({ name: "r", routes: [flaky], adapters: { served } });
  const { baseURL } = await start(t, { routers: [r] });
  const fetch = retry({ methods: ["POST"], delay: 0, timeout: 5000 }, batch());
  const client = api({ context: { baseURL, requestInit: { fetch } } }).router({
    name: "r",
    routes: remote<typeof r>(),
  });
  assert.deepEqual(await Promise.all(ids(3).map((id) => client.call("flaky", id))), ids(3));
  assert.deepEqual(runs, ["0", "1", "2", "1"]);
});

test("retry does not repeat a batch whose response was truncated, since its calls have run", async (t) => {
  const server = await record(
    t,
    (res) => res.writeHead(200).write('{"v":1', () => setTimeout(() => res.destroy(), 50)),
  );
  const fetch = retry({ methods: ["POST"], delay: 0 }, batch());
  const client = api({ context: { baseURL: server.url, requestInit: { fetch } } }).router({
    name: "users",
    routes: remote<typeof users>(),
  });
  const errors = await Promise.all(ids(2).map((id) => failureOf(client.call("byId", id))));
  assert.deepEqual([errors.map(isNetworkError), server.received.length], [[true, true], 1]);
});

test("a timer that the runtime cancels, as Cloudflare Workers does, does not block later calls", async (t) => {
  const { baseURL } = await start(t);
  const batched = batch();
  let isDropped = false;
  const fetch = (url: string, init: RequestInit) => {
    const { setTimeout } = globalThis;
    if (!isDropped) Object.assign(globalThis, { setTimeout() {} });
    isDropped = true;
    const response = batched(url, init);
    Object.assign(globalThis, { setTimeout });
    return response;
  };
  const client = api({ context: { baseURL, requestInit: { fetch } } }).router({
    name: "users",
    routes: remote<typeof users>(),
  });
  assert.deepEqual(await Promise.all(ids(2).map((id) => client.call("byId", id))), [{ id: "0" }, {
    id: "1",
  }]);
});

test("aborting a batched call rejects only that call, and the request is aborted once all are", async (t) => {
  const [started, ended]: [string[], string[]] = [[], []];
  const wait = a.endpoint("wait", z.string(), async (id, { signal }) => {
    started.push(id);
    await abortOf(signal!);
    ended.push(id);
  });
  const r = a.router({ name: "r", routes: [wait], adapters: { served } });
  const baseURL = await host(t, serve({ prefix: "", routers: [r], maxBatch: 20 }));
  let shared: AbortSignal;
  const watched = batch({}, (url: string, init) => (shared = init.signal!, fetch(url, init)));
  const client = api({ context: { baseURL, requestInit: { fetch: watched } } }).router({
    name: "r",
    routes: remote<typeof r>(),
  });
  const controllers = ids(3).map(() => new AbortController());
  const calls = controllers.map(({ signal }, id) =>
    failureOf(client.with({ signal }).call("wait", `${id}`))
  );

  for (let turn = 0; turn < 20; turn++) await undefined;
  controllers[0]!.abort("before it went");
  await until(() => started.length === 2);
  controllers[1]!.abort("meanwhile");
  assert.deepEqual([await calls[0], await calls[1], shared!.aborted], [
    "before it went",
    "meanwhile",
    false,
  ]);
  controllers[2]!.abort("last");
  assert.equal(await calls[2], "last");
  await until(() => ended.length === 2);
  assert.deepEqual(started, ["1", "2"]);
});

test("batch leaves no listener on a call's signal", async (t) => {
  const { baseURL } = await start(t);
  const { signal } = new AbortController();
  const batched = batch();
  const client = api({
    context: {
      baseURL,
      requestInit: { fetch: (url: string, init: RequestInit) => batched(url, { ...init, signal }) },
    },
  })
    .router({ name: "users", routes: remote<typeof users>() });
  await Promise.all(ids(3).map((id) => client.call("byId", id)));
  assert.equal(getEventListeners(signal, "abort").length, 0);
});

test("each batched call has its own limits, and a 500 is reported with its own route", async () => {
  const routes = [
    a.endpoint("small", z.unknown(), () => 1, { maxBytes: 10 }),
    a.endpoint("any", z.unknown(), () => 1),
    a.endpoint("crash", [], () => assert.fail("hush")),
    a.endpoint.stream("feed", [], () => assert.fail("It must not run")),
  ];
  const reported: string[] = [];
  const routers = [a.router({ name: "r", routes, adapters: { served } })];
  const handler = serve({
    prefix: "",
    routers,
    maxBatch: 9,
    onError: (_, { route }) => reported.push(route),
  });
  const calls = [
    ["small", '{"0":"é"}'],
    ["small", '{"0":"éé"}'],
    ["any", `{"0":${"[".repeat(128)}${"]".repeat(128)}}`],
    ["any", "{"],
    ["crash", "{}"],
    ["feed", "{}"],
  ].map(([route, body]) => ({ path: `r/${route}`, body }));
  const response = await handler(
    new Request("http://localhost/$batch", post(JSON.stringify({ calls }))),
  );
  const { answers } = await response.json();
  assert.deepEqual(answers.map(({ status }: { status: number }) => status), [
    200,
    413,
    400,
    400,
    500,
    406,
  ]);
  assert.deepEqual(reported, ["crash"]);
});
