// Programs for the type checker, of a served router and its client.
import { argument, lines, type Program, result, sites, type } from "./type_programs.ts";

// The same least Standard Schema for every library, so that no schema library's own cost is counted.
const SCHEMA = `interface Schema<T> {
  readonly "~standard": {
    readonly version: 1;
    readonly vendor: string;
    readonly validate: (value: unknown) => { value: T };
    readonly types?: { readonly input: T; readonly output: T };
  };
}
declare function schema<T>(): Schema<T>;`;

/** One served router of `count` endpoints, and a call to each from its client. */
export function ourEndpoints(count: number): Program {
  const route = (i: number): string =>
    `a.endpoint("r${i}", schema<${type(i)}>(), (input) => ${result(i)}),`;
  return servedByUs(
    lines(count, route),
    sites(count, (i) => `client.call("r${i}", ${argument(i)})`),
  );
}

function servedByUs(routes: string, uses: string): Program {
  return {
    "main.ts": `import { api } from "@hulla/api";
import { mutation, query } from "@hulla/api-query";
import { endpoint, fail, remote, served } from "@hulla/api-rpc";
${SCHEMA}
const a = api({ methods: (ctx) => ({ endpoint: endpoint(ctx) }) });
const router = a.router({ name: "app", routes: [${routes}], adapters: { served } });
const client = api().router({ name: "app", routes: remote<typeof router>(), adapters: { query, mutation } });
${uses}`,
  };
}

/** The same as tRPC procedures, called through its HTTP client. */
export function trpcEndpoints(count: number): Program {
  const route = (i: number): string =>
    `r${i}: t.procedure.input(schema<${type(i)}>()).query(({ input }) => ${result(i)}),`;
  return servedByTRPC(
    lines(count, route),
    sites(count, (i) => `client.r${i}.query(${argument(i)})`),
  );
}

function servedByTRPC(routes: string, uses: string): Program {
  return {
    "main.ts": `import { createTRPCClient } from "@trpc/client";
import { initTRPC } from "@trpc/server";
${SCHEMA}
const t = initTRPC.create();
const router = t.router({ ${routes} });
const client = createTRPCClient<typeof router>({ links: [] });
${uses}`,
  };
}

/** The same as oRPC procedures, called through its client's type. */
export function orpcEndpoints(count: number): Program {
  const route = (i: number): string =>
    `r${i}: os.input(schema<${type(i)}>()).handler(({ input }) => ${result(i)}),`;
  return servedByORPC(lines(count, route), sites(count, (i) => `client.r${i}(${argument(i)})`));
}

function servedByORPC(routes: string, uses: string): Program {
  return {
    "main.ts": `import { os, type RouterClient } from "@orpc/server";
${SCHEMA}
const router = { ${routes} };
declare const client: RouterClient<typeof router>;
${uses}`,
  };
}

const loops = (count: number, open: (i: number) => string): string =>
  lines(
    count,
    (i) =>
      `export async function use${i}(): Promise<number> { for await (const item of await ${
        open(i)
      }) return item.v${i}; return 0; }`,
  );
const generator = (parameter: string, i: number): string =>
  `async function* (${parameter}) { yield ${result(i)}; }`;

/** One served router of `count` streams, and a loop over each from its client. */
export function ourStreams(count: number): Program {
  const route = (i: number): string =>
    `a.endpoint.stream("r${i}", schema<${type(i)}>(), ${generator("input", i)}),`;
  return servedByUs(
    lines(count, route),
    loops(count, (i) => `client.stream("r${i}", ${argument(i)})`),
  );
}

/** The same as tRPC queries that are generators, which is its form that a client loops over. */
export function trpcStreams(count: number): Program {
  const route = (i: number): string =>
    `r${i}: t.procedure.input(schema<${type(i)}>()).query(${generator("{ input }", i)}),`;
  return servedByTRPC(
    lines(count, route),
    loops(count, (i) => `client.r${i}.query(${argument(i)})`),
  );
}

/** The same as oRPC event iterators. */
export function orpcStreams(count: number): Program {
  const route = (i: number): string =>
    `r${i}: os.input(schema<${type(i)}>()).handler(${generator("{ input }", i)}),`;
  return servedByORPC(lines(count, route), loops(count, (i) => `client.r${i}(${argument(i)})`));
}

/** How a library writes each kind of endpoint, and how its client uses it. */
type Kinds = Record<
  "plain" | "read" | "failing" | "upload" | "stream",
  [route: string, call: string]
>;

const withPhoto = (i: number): string => `schema<${type(i)} & { photo: File }>()`;
const photoArgument = (i: number): string => `{ id${i}: 1, photo: new File([], "") }`;

/** `count` endpoints, of each kind in turn, and a use of each. */
function mixed(count: number, kindsOf: (i: number) => Kinds): [routes: string, uses: string] {
  const at = (i: number): [string, string] => Object.values(kindsOf(i))[i % 5]!;
  const use = (i: number): string =>
    i % 5 === 4
      ? `for await (const item of await ${at(i)[1]}) return item.v${i}; return 0;`
      : `return (await ${at(i)[1]}).v${i};`;
  return [
    lines(count, (i) => `${at(i)[0]},`),
    lines(count, (i) => `export async function use${i}(): Promise<number> { ${use(i)} }`),
  ];
}

/** Plain calls, cacheable reads, calls with a typed failure, uploads and streams, a fifth of each. */
export function ourMix(count: number): Program {
  return servedByUs(...mixed(count, (i) => {
    const start = `"r${i}", schema<${type(i)}>()`;
    const args = `"r${i}", ${argument(i)}`;
    return {
      plain: [`a.endpoint(${start}, (input) => ${result(i)})`, `client.call(${args})`],
      read: [
        `a.endpoint.get(${start}, (input) => ${result(i)}, { cache: "max-age=5" })`,
        `client.get(${args})`,
      ],
      failing: [
        `a.endpoint(${start}, (input) => input.id${i} ? ${result(i)} : fail(409, "No", input))`,
        `client.call(${args})`,
      ],
      upload: [
        `a.endpoint("r${i}", ${withPhoto(i)}, (input) => ${result(i)}, { files: true })`,
        `client.call("r${i}", ${photoArgument(i)})`,
      ],
      stream: [`a.endpoint.stream(${start}, ${generator("input", i)})`, `client.stream(${args})`],
    };
  }));
}

/** The same in tRPC, with no formatter to type its failures. */
export function trpcMix(count: number): Program {
  return servedByTRPC(...mixed(count, (i) => {
    const start = `r${i}: t.procedure.input(schema<${type(i)}>())`;
    const [query, mutate] = [
      `client.r${i}.query(${argument(i)})`,
      `client.r${i}.mutate(${argument(i)})`,
    ];
    return {
      plain: [`${start}.mutation(({ input }) => ${result(i)})`, mutate],
      read: [`${start}.query(({ input }) => ${result(i)})`, query],
      failing: [
        `${start}.mutation(({ input }) => { if (!input.id${i}) throw new Error("No"); return ${
          result(i)
        }; })`,
        mutate,
      ],
      upload: [
        `r${i}: t.procedure.input(${withPhoto(i)}).mutation(({ input }) => ${result(i)})`,
        `client.r${i}.mutate(${photoArgument(i)})`,
      ],
      stream: [`${start}.query(${generator("{ input }", i)})`, query],
    };
  }));
}

/** The same in oRPC, where a failure's type is declared. */
export function orpcMix(count: number): Program {
  return servedByORPC(...mixed(count, (i) => {
    const input = `input(schema<${type(i)}>())`;
    const [handler, call] = [
      `handler(({ input }) => ${result(i)})`,
      `client.r${i}(${argument(i)})`,
    ];
    const failing =
      `handler(({ input, errors }) => { if (!input.id${i}) throw errors.CONFLICT({ data: input }); return ${
        result(i)
      }; })`;
    return {
      plain: [`r${i}: os.${input}.${handler}`, call],
      read: [`r${i}: os.route({ method: "GET" }).${input}.${handler}`, call],
      failing: [
        `r${i}: os.errors({ CONFLICT: { data: schema<${type(i)}>() } }).${input}.${failing}`,
        call,
      ],
      upload: [`r${i}: os.input(${withPhoto(i)}).${handler}`, `client.r${i}(${photoArgument(i)})`],
      stream: [`r${i}: os.${input}.handler(${generator("{ input }", i)})`, call],
    };
  }));
}

/** How much each of the async endpoints below does: its output schema, and its typed failure. */
export type Features = "plain" | "output" | "failure";

const outputSchema = (i: number): string => `schema<{ v${i}: number }>()`;

/** `count` async endpoints, and a call to each from its client. */
export function ourAsyncEndpoints(count: number, features: Features): Program {
  const route = (i: number): string =>
    `a.endpoint${features === "plain" ? "" : `.output(${outputSchema(i)})`}${
      asyncEndpoint(i, features)
    },`;
  return servedByUs(
    lines(count, route),
    sites(count, (i) => `client.call("r${i}", ${argument(i)})`),
  );
}

function asyncEndpoint(i: number, features: Features): string {
  const body = features === "failure"
    ? `input.id${i} ? ${result(i)} : fail(409, "No", input)`
    : result(i);
  return `("r${i}", schema<${type(i)}>(), async (input) => ${body})`;
}

/** The same in oRPC, where a failure's type is declared. */
export function orpcAsyncEndpoints(count: number, features: Features): Program {
  const route = (i: number): string => {
    const [errors, check] = features === "failure"
      ? [
        `.errors({ CONFLICT: { data: schema<${type(i)}>() } })`,
        `if (!input.id${i}) throw errors.CONFLICT({ data: input });`,
      ]
      : ["", ""];
    const output = features === "plain" ? "" : `.output(${outputSchema(i)})`;
    return `r${i}: os${errors}.input(schema<${type(i)}>())${output}
      .handler(async ({ input${errors && ", errors"} }) => { ${check} return ${result(i)}; }),`;
  };
  return servedByORPC(lines(count, route), sites(count, (i) => `client.r${i}(${argument(i)})`));
}

const BACK_END = `interface Db { transaction<T>(work: (db: Db) => Promise<T>): Promise<T> }
type Context = { db: Db; user: string | null };
declare const db: Db;`;

/** Async endpoints with output schemas on `serverApi`, behind a guard and a transaction, and served. */
export function ourBackEnd(count: number): Program {
  const route = (i: number): string =>
    `writing.output(${outputSchema(i)})${asyncEndpoint(i, "output")},`;
  return {
    "main.ts": `import { api } from "@hulla/api";
import { mutation, query } from "@hulla/api-query";
import { fail, remote, serve, serverApi } from "@hulla/api-rpc";
${SCHEMA}
${BACK_END}
const a = serverApi<Context>();
const writing = a.endpoint
  .use(({ user }) => user ? { user } : fail(401, "Sign in"))
  .wrap((ctx, next) => ctx.db.transaction((db) => next({ db })));
const router = a.router({ name: "app", routes: [${lines(count, route)}] });
serve({ prefix: "/rpc", routers: [router], context: () => ({ db, user: null }) });
const client = api().router({ name: "app", routes: remote<typeof router>(), adapters: { query, mutation } });
${sites(count, (i) => `client.call("r${i}", ${argument(i)})`)}`,
  };
}

/** The same in oRPC, with two middlewares. */
export function orpcBackEnd(count: number): Program {
  const route = (i: number): string =>
    `r${i}: writing.input(schema<${type(i)}>()).output(${outputSchema(i)})
      .handler(async ({ input }) => ${result(i)}),`;
  return {
    "main.ts": `import { ORPCError, os, type RouterClient } from "@orpc/server";
import { RPCHandler } from "@orpc/server/fetch";
${SCHEMA}
${BACK_END}
const writing = os.$context<Context>()
  .use(({ context: { user }, next }) => {
    if (!user) throw new ORPCError("UNAUTHORIZED");
    return next({ context: { user } });
  })
  .use(({ context, next }) => context.db.transaction(async (db) => next({ context: { db } })));
const router = { ${lines(count, route)} };
new RPCHandler(router).handle(new Request(""), { context: { db, user: null } });
declare const client: RouterClient<typeof router>;
${sites(count, (i) => `client.r${i}(${argument(i)})`)}`,
  };
}

/** Async endpoints with an output schema and a failure, each with a REST entry that describes it. */
export function ourRest(count: number): Program {
  const entry = (i: number): string =>
    `"POST /r${i}/:id${i}": { to: "r${i}", failures: { 409: withData("No", schema<${
      type(i)
    }>()) } },`;
  return {
    "main.ts": `import { rest, withData } from "@hulla/api-rpc/rest";
${ourAsyncEndpoints(count, "failure")["main.ts"]}
export const routes = rest(router, { ${lines(count, entry)} });`,
  };
}
