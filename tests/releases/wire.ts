// Part of `deno task test:releases`. Old pages call new servers, and new pages old ones.
import assert from "node:assert/strict";
import { join } from "node:path";
import { test } from "node:test";
import { buildSync } from "esbuild";
import superjson from "superjson";
import { z } from "zod";
import { host } from "#support/host.ts";
import { startShelf } from "#support/shelf.ts";
import * as today from "../../mod.ts";
import { inTempFolder } from "../../scripts/shell.ts";
import { CASES, createClient, createHandler } from "../stored/wire/cases.ts";
import { checkOut, type Version } from "./releases.ts";

type Library = typeof today;
type Serializer = today.Serializer | undefined;

function importRelease(version: Version): Promise<Library> {
  const bundle = inTempFolder((folder) => {
    checkOut(version, folder);
    const entryPoints = [join(folder, "mod.ts")];
    return buildSync({ entryPoints, bundle: true, format: "esm", write: false }).outputFiles[0]!
      .text;
  });
  return import(`data:text/javascript,${encodeURIComponent(bundle)}`);
}

const v21 = await importRelease("2.1.0");
const v22 = await importRelease("2.2.0");

function routerOf({ api, CallError, endpoint, err, ok, served }: Library) {
  const a = api({
    context: { user: null as string | null },
    methods: (ctx) => ({ endpoint: endpoint(ctx) }),
  });
  const signedIn = a.endpoint.use(({ user }) => {
    if (!user) throw new CallError(401, "Sign in first", { at: "/login" });
    return { user };
  });
  return a.router({
    name: "users",
    routes: [
      a.endpoint("echo", [z.unknown(), z.unknown()], (first, second) => ({ first, second })),
      a.endpoint("nothing", [], () => {}),
      a.endpoint("claim", z.string(), (name) => name ? ok(name, "mine") : err(0, "empty")),
      a.endpoint("tags", z.array(z.string("Not text")), (tags) => tags.length),
      a.endpoint("crash", [], () => assert.fail("A secret")),
      signedIn("me", [], (ctx) => ctx.user),
    ],
    adapters: { served },
  });
}

function handlerOf(library: Library, serializer: Serializer) {
  return library.serve({
    prefix: "/rpc",
    routers: [routerOf(library)],
    context: ({ headers }) => ({ user: headers.get("x-user") }),
    serializer,
    maxBytes: 1000,
    onError: () => {},
  });
}

function clientOf({ api, remote }: Library, url: string, serializer: Serializer) {
  type Users = ReturnType<typeof routerOf>;
  const routes = serializer ? remote<Users>({ serializer }) : remote<Users>();
  return api({ context: { baseURL: `${url}/rpc` } }).router({ name: "users", routes });
}

const PAIRS_SINCE_2_2 = [
  ["a 2.2.0 client calls today's server", v22, today],
  ["today's client calls a 2.2.0 server", today, v22],
] as const;
const PAIRS = [
  ["a 2.1.0 client calls today's server", v21, today],
  ["today's client calls a 2.1.0 server", today, v21],
  ...PAIRS_SINCE_2_2,
] as const;

for (const [title, onClient, onServer] of PAIRS_SINCE_2_2) {
  for (const [name, { run, expected }] of Object.entries(CASES)) {
    test(`${title}: ${name}`, async (t) => {
      const origin = await host(t, createHandler(onServer));
      assert.deepEqual(await run(createClient(onClient, origin)), expected);
    });
  }
}

test("a 2.1.0 page still calls an endpoint that has become a get, and is told of one that gives a file", async (t) => {
  const { baseURL } = await startShelf(t);
  const page = v21.api({ context: { baseURL } }).router({
    name: "shelf",
    routes: v21.remote(),
  });
  const call = page.call as (route: string, ...args: unknown[]) => Promise<unknown>;
  assert.deepEqual(await call("echo", 1, 2), { first: 1, second: 2 });
  await assert.rejects(call("download", "a.png"), { status: 406, message: /gives a file/ });
});

test("today's batch tells a 2.1.0 server's owner of maxBatch", async (t) => {
  const users = clientOf(today, await host(t, handlerOf(v21, undefined)), undefined);
  const batched = today.withRequest(users, { fetch: today.batch() });
  await assert.rejects(Promise.all([batched.call("nothing"), batched.call("nothing")]), /maxBatch/);
});

for (const [title, onClient, onServer] of PAIRS) {
  for (const serializer of [undefined, superjson]) {
    test(`${title}, in ${serializer ? "superjson" : "JSON"}`, async (t) => {
      assert.notEqual(onClient.serve, onServer.serve);
      const users = clientOf(onClient, await host(t, handlerOf(onServer, serializer)), serializer);
      const at = new Date(0);
      assert.deepEqual(await users.call("echo", ["é", null], at), {
        first: ["é", null],
        second: serializer ? at : at.toJSON(),
      });
      assert.equal((await users.call("echo", undefined, 2)).first, undefined);
      assert.equal(await users.call("nothing"), undefined);
      assert.deepEqual(await users.call("claim", "ada"), onClient.ok("ada", "mine"));
      assert.deepEqual(await users.call("claim", ""), onClient.err(0, "empty"));
      const asAda = onClient.withRequest(users, { headers: { "x-user": "ada" } });
      assert.equal(await asAda.call("me"), "ada");

      await assert.rejects(users.call("me"), {
        name: "CallError",
        status: 401,
        message: "Sign in first",
        data: { at: "/login" },
      });
      await assert.rejects(users.call("tags", ["a", 1 as never]), {
        name: "ValidationError",
        issues: [{ path: [1], message: "Not text" }],
      });
      await assert.rejects(users.call("crash"), { status: 500, message: /Internal server error$/ });
      await assert.rejects(users.call("claim", "a".repeat(2000)), { status: 413 });
      await assert.rejects(users.call("gone" as "me"), { name: "HTTPError", status: 404 });
    });
  }
}
