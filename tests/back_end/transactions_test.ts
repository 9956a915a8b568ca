// The transaction wraps that the manual teaches, on a real Postgres (PGlite), with Drizzle and with Kysely.
import assert from "node:assert/strict";
import { after, test } from "node:test";
import { PGlite } from "@electric-sql/pglite";
import { sql as drizzleSQL } from "drizzle-orm";
import { type PgDatabase, pgTable, text } from "drizzle-orm/pg-core";
import { drizzle, type PgliteQueryResultHKT } from "drizzle-orm/pglite";
import { Kysely, PGliteDialect, sql as kyselySQL } from "kysely";
import { z } from "zod";
import { api } from "@hulla/api";
import {
  type EndpointBuilder,
  fail,
  failed,
  type Next,
  remote,
  serve,
  serverApi,
} from "@hulla/api-rpc";
import { host } from "#support/host.ts";
import { failureOf } from "#support/send.ts";
import { collect } from "#support/streams.ts";

const postgres = await PGlite.create();
await postgres.exec(
  "create table members (name text primary key, hash text not null default 'hush')",
);
after(() => postgres.close());

/** Returns the committed names, and empties the table. It waits for any open transaction. */
async function takeNames() {
  const { rows } = await postgres.query<{ name: string }>("delete from members returning name");
  return rows.map(({ name }) => name).sort();
}

const CONFLICT = "do $$ begin raise exception using errcode = 'serialization_failure'; end $$";

/** What the endpoints below need of a database library, on the context's `db`. */
interface Queries {
  insert(name: string): Promise<{ name: string; hash: string }>;
  conflict(): Promise<unknown>;
}

const members = pgTable("members", {
  name: text().primaryKey(),
  hash: text().notNull().default("hush"),
});
const onDrizzle = serverApi<{ db: PgDatabase<PgliteQueryResultHKT> }>();
const drizzleTransaction = (ctx: { db: PgDatabase<PgliteQueryResultHKT> }, next: Next) =>
  ctx.db.transaction((db) => next({ db }));

type Tables = { members: { name: string; hash: string | undefined } };
const onKysely = serverApi<{ db: Kysely<Tables> }>();
const kyselyTransaction = async ({ db }: { db: Kysely<Tables> }, next: Next) => {
  if (!db.isTransaction) return await db.transaction().execute((db) => next({ db }));
  await kyselySQL`savepoint inner_call`.execute(db);
  try {
    return await next({ db });
  } catch (error) {
    await kyselySQL`rollback to savepoint inner_call`.execute(db);
    throw error;
  }
};

async function retryOnConflict(_ctx: unknown, next: Next) {
  try {
    return await next();
  } catch (error) {
    const { code, cause } = error as { code?: string; cause?: { code?: string } };
    if ((code ?? cause?.code) !== "40001") throw error;
    return await next();
  }
}

const LIBRARIES = {
  Drizzle: {
    db: drizzle(postgres),
    writing: onDrizzle.endpoint.wrap(retryOnConflict).wrap(drizzleTransaction).wrap((
      { db },
      next,
    ) =>
      next<{ queries: Queries }>({
        queries: {
          insert: async (name) => (await db.insert(members).values({ name }).returning())[0]!,
          conflict: () => db.execute(drizzleSQL.raw(CONFLICT)),
        },
      })
    ),
  },
  Kysely: {
    db: new Kysely<Tables>({ dialect: new PGliteDialect({ pglite: postgres }) }),
    writing: onKysely.endpoint.wrap(retryOnConflict).wrap(kyselyTransaction).wrap(({ db }, next) =>
      next<{ queries: Queries }>({
        queries: {
          insert: (name) =>
            db.insertInto("members").values({ name }).returningAll().$castTo<
              { name: string; hash: string }
            >()
              .executeTakeFirstOrThrow(),
          conflict: () => kyselySQL.raw(CONFLICT).execute(db),
        },
      })
    ),
  },
};

const Member = z.object({ name: z.string().max(9) });

for (const [library, { db, writing: builder }] of Object.entries(LIBRARIES)) {
  const a = serverApi<{ db: unknown }>();
  const writing = builder as unknown as EndpointBuilder<{ db: unknown }, { queries: Queries }>;
  let attempts = 0;
  const people = a.router({
    name: "people",
    routes: [
      writing.output(Member)("add", z.string(), async (name, { queries }) => {
        const row = await queries.insert(name);
        if (name === "crash") throw new Error("Crash");
        if (name === "retry" && ++attempts === 1) await queries.conflict();
        return name === "owner" ? fail(409, "Last owner") : row;
      }),
    ],
  });
  const teams = a.router({
    name: "teams",
    routes: [
      writing("add", z.array(z.string()), async (names, ctx) => {
        for (const name of names) await people.with(ctx).call("add", name).catch(() => {});
        if (names.includes("abort")) return fail(409, "Aborted");
      }),
      writing.output(Member).stream(
        "import",
        z.array(z.string()),
        async function* (names, { queries }) {
          for (const name of names) yield await queries.insert(name);
          if (names.includes("owner")) return fail(409, "Last owner");
        },
      ),
    ],
  });
  /** Kysely shares PGlite's one connection without locking it, so this goes through its own lock. */
  const settled = async () => {
    if (db instanceof Kysely) await db.connection().execute(() => Promise.resolve());
    return await takeNames();
  };

  test(`${library}: a success commits; a failure, a crash and a rejected result roll back`, async (t) => {
    const handler = serve({ prefix: "", routers: [people], context: () => ({ db }), onError() {} });
    const client = api({ context: { baseURL: await host(t, handler) } })
      .router({ name: "people", routes: remote<typeof people>(), adapters: { failed } });
    assert.deepEqual(await client.call("add", "ada"), { name: "ada" });
    assert.ok(client.failed.call("add", await failureOf(client.call("add", "owner")), 409));
    await assert.rejects(client.call("add", "crash"), { status: 500 });
    await assert.rejects(client.call("add", "far too long"), { status: 500 });
    assert.deepEqual(await settled(), ["ada"]);
  });

  test(`${library}: an inner endpoint is a savepoint in the outer one's transaction`, async () => {
    await teams.with({ db }).call("add", ["ada", "owner", "ada", "bob"]);
    assert.deepEqual(await settled(), ["ada", "bob"]);
    await assert.rejects(teams.with({ db }).call("add", ["ada", "abort"]), { status: 409 });
    assert.deepEqual(await settled(), []);
  });

  test(`${library}: a wrap retries a serialization failure in a new transaction`, async () => {
    assert.deepEqual(await people.with({ db }).call("add", "retry"), { name: "retry" });
    assert.deepEqual([attempts, await settled()], [2, ["retry"]]);
  });

  test(`${library}: a stream commits at its end, and rolls back on a failure or a disconnect`, async () => {
    const open = (...names: string[]) => teams.with({ db }).stream("import", names);
    assert.deepEqual(await collect(await open("ada", "bob")), [{ name: "ada" }, { name: "bob" }]);
    await assert.rejects(collect(await open("cy", "owner")), { status: 409 });
    const abandoned = await open("di", "ed");
    await abandoned.next();
    await abandoned.return();
    assert.deepEqual(await settled(), ["ada", "bob"]);
  });
}

test("returning a failure inside the function's own transaction commits, as the manual warns", async () => {
  const add = onDrizzle.endpoint("add", [], ({ db }) =>
    db.transaction(async (tx) => {
      await tx.insert(members).values({ name: "ada" });
      return fail(409, "Last owner");
    }));
  const router = onDrizzle.router({ name: "r", routes: [add] }).with({ db: LIBRARIES.Drizzle.db });
  await assert.rejects(router.call("add"), { status: 409 });
  assert.deepEqual(await takeNames(), ["ada"]);

  // @ts-expect-error: Drizzle would pass its transaction as the context's additions
  onDrizzle.endpoint.wrap((ctx, next) => ctx.db.transaction(next));
  // @ts-expect-error: so would Kysely
  onKysely.endpoint.wrap((ctx, next) => ctx.db.transaction().execute(next));
});

test("a function with an output schema may return a Drizzle query as it is", async () => {
  const list = onDrizzle.endpoint.output(z.array(Member))
    .get("add", z.string(), (name, { db }) => db.insert(members).values({ name }).returning());
  const router = onDrizzle.router({ name: "r", routes: [list] }).with({ db: LIBRARIES.Drizzle.db });
  assert.deepEqual(await router.get("add", "ada"), [{ name: "ada" }]);
  assert.deepEqual(await takeNames(), ["ada"]);
});
