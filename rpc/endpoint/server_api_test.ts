import assert from "node:assert/strict";
import { test } from "node:test";
import { expectTypeOf } from "expect-type";
import { z } from "zod";
import { api, type InferResult } from "@hulla/api";
import { query } from "@hulla/api-query";
import { fail, failed, remote, serve, type ServedRouter, serverApi } from "@hulla/api-rpc";
import { safe } from "@hulla/control/adapter";
import { host } from "#support/host.ts";
import { failureOf } from "#support/send.ts";
import { onServer, users } from "#support/users.ts";

interface Db {
  name: string;
}
const db: Db = { name: "pool" };
const log: string[] = [];

const a = serverApi<{ db: Db; user: string | null; locale?: string }>({
  middleware: [({ routerName, route, user }, next) => {
    log.push(`${routerName}.${route} ${user}`);
    return next();
  }],
});
const signedIn = a.endpoint.use(({ user }) => user ? { user } : fail(401, "Sign in"));
const account = a.router({
  name: "account",
  routes: [
    signedIn("me", [], ({ user, db }) => `${user} on ${db.name}`),
    signedIn("close", z.string(), (id) => id ? id : fail(409, "Last owner", { id })),
    a.endpoint.get("isAborted", [], ({ signal }) => !!signal?.aborted),
  ],
  adapters: { query, safe, failed },
});
const mail = serverApi<{ mailer: string }>();
const outbox = mail.router({ name: "outbox", routes: [mail.endpoint("by", [], (c) => c.mailer)] });

test("a router of serverApi is callable, with its adapters, only after with(context)", async () => {
  const asAda = account.with({ db, user: "ada" });
  expectTypeOf(await asAda.call("me")).toEqualTypeOf<string>();
  expectTypeOf<InferResult<typeof account, "call", "me">>().toEqualTypeOf<Promise<string>>();
  assert.equal(await asAda.query.call("me").queryFn(), "ada on pool");
  assert.equal((await asAda.with({ user: "bob" }).safe.call("me")).unwrap(), "bob on pool");
  assert.equal(
    await account.with({ db, user: null, signal: AbortSignal.abort() }).get("isAborted"),
    true,
  );
  assert.deepEqual([account.routerName, account.methods], ["account", ["call", "get"]]);

  // @ts-expect-error: no context yet
  await assert.rejects(account.call("me"), { status: 401 });
  // @ts-expect-error: no context yet
  account.query.call("me");
  // @ts-expect-error: no db
  account.with({ user: "ada" });
  // @ts-expect-error: a stray key
  account.with({ db, user: "ada", usr: "ada" });
  // @ts-expect-error: the router sets this key
  serverApi<{ route: string }>();
});

test("a router whose context has no required key needs neither with nor serve's context", async () => {
  const b = serverApi<{ locale?: string }>();
  const router = b.router({
    name: "r",
    routes: [b.endpoint("x", [], (ctx) => ctx.locale ?? "en")],
  });
  assert.deepEqual([await router.call("x"), await router.with({ locale: "fr" }).call("x")], [
    "en",
    "fr",
  ]);
  serve({ prefix: "", routers: [router, account.with({ db, user: null })] });
});

test("serve needs a context with every required key of every router", async (t) => {
  const routers = [account, outbox, users];
  const handler = serve({
    prefix: "",
    routers,
    context: async ({ headers }) =>
      await Promise.resolve(headers.has("x-ban"))
        ? fail(403, "No")
        : { db, user: "ada", mailer: "smtp" },
    onError: (_, { context }) => expectTypeOf(context).not.toBeAny(),
  });
  const b = api({ context: { baseURL: await host(t, handler) } });
  const connect = <R extends ServedRouter = never>(name: R["routerName"]) =>
    b.router({ name, routes: remote<R>(), adapters: { failed } });
  const client = connect<typeof account>("account");
  expectTypeOf(await client.call("me")).toEqualTypeOf<string>();
  assert.equal(await client.call("me"), "ada on pool");
  assert.ok(client.failed.call("close", await failureOf(client.call("close", "")), 409));
  assert.equal(await connect<typeof outbox>("outbox").call("by"), "smtp");
  assert.equal(await connect<typeof users>("users").call("me"), "ada");

  // @ts-expect-error: no context
  serve({ prefix: "", routers: [account] });
  // @ts-expect-error: no context, for the second router
  serve({ prefix: "", routers: [users, account] });
  // @ts-expect-error: no db
  serve({ prefix: "", routers: [account], context: () => ({ user: null }) });
  // @ts-expect-error: no mailer
  serve({ prefix: "", routers, context: () => Promise.resolve({ db, user: null }) });
  // @ts-expect-error: it may return nothing
  serve({ prefix: "", routers: [account], context: (r) => r.url ? { db, user: null } : undefined });

  // The host's arguments are still inferred, and a generic wrapper still compiles.
  const withEnv = serve({
    prefix: "",
    routers: [account],
    context: (_request, _headers, env: { db: Db }) => ({ db: env.db, user: null }),
  });
  expectTypeOf(withEnv).parameters.toEqualTypeOf<[Request, { db: Db }]>();
  const mount = <R extends ServedRouter>(routers: R[]) => serve({ prefix: "", routers });
  mount([users]);
  const config: Parameters<typeof serve>[0] = { prefix: "", routers: [users] };
  serve(config);
  serve({ prefix: "", routers: routers as ServedRouter[] });
});

test("with(ctx) calls one endpoint from another, with its user and its transaction", async (t) => {
  const writing = signedIn.wrap((_, next) => next({ db: { name: "tx" } }));
  const admin = a.router({
    name: "admin",
    routes: [
      writing("who", [], (ctx) => account.with(ctx).call("me")),
      writing(
        "close",
        z.string(),
        (id, ctx) => id === "x" ? fail(409, "Own") : account.with(ctx).call("close", id),
      ),
      writing("nested", [], (ctx) => account.with(ctx).with(ctx).get("isAborted")),
    ],
  });
  const baseURL = await host(
    t,
    serve({ prefix: "", routers: [admin], context: () => ({ db, user: "ada" }) }),
  );
  const client = api({ context: { baseURL } })
    .router({ name: "admin", routes: remote<typeof admin>(), adapters: { failed } });
  log.length = 0;
  assert.equal(await client.call("who"), "ada on tx");
  assert.deepEqual(log, ["admin.who ada", "account.me ada"]);
  assert.equal(await client.call("nested"), false);

  const error = await failureOf(client.call("close", ""));
  assert.deepEqual({ ...error }, { name: "CallError", status: 409, data: { id: "" } });
  assert.equal(client.failed.call("close", error, 409), false);
});

test("core's with still throws for a call's context", async () => {
  const routes = [onServer.endpoint("x", [], (ctx) => users.with(ctx))];
  await assert.rejects(onServer.router({ name: "r", routes }).call("x"), /the name is taken/);
});
