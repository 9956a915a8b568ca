/** A program for the type checker, by file name. Every call's result is assigned to a `number`. */
export type Program = Record<string, string>;

export const lines = (count: number, line: (i: number) => string): string =>
  Array.from({ length: count }, (_, i) => line(i)).join("\n");

// Each call has a function of its own, as in an app: in one scope the compiler's flow analysis, which
// is quadratic for every library, would drown the rest.
export const sites = (count: number, call: (i: number) => string): string =>
  lines(
    count,
    (i) => `export async function use${i}(): Promise<number> { return (await ${call(i)}).v${i}; }`,
  );

export const argument = (i: number): string => `{ id${i}: 1 }`;
export const type = (i: number): string => `{ id${i}: number }`;
export const result = (i: number): string => `({ v${i}: input.id${i} })`;
const fn = (i: number): string => `(input: ${type(i)}) => ${result(i)}`;

const SETUP = `import { api } from "@hulla/api";
import { mutation, query, queryKey } from "@hulla/api-query";
import { request, resolve, rq } from "@hulla/api-request";
import { swr } from "@hulla/api-swr";
import { safe } from "@hulla/control/adapter";
const a = api({ context: { baseURL: "https://shop.example" }, methods: (ctx) => ({ request: request(ctx) }) });`;
const ADAPTERS = "adapters: { query, mutation, queryKey, swr, safe }";

/** One router of `count` procedures with five adapters attached, and a call to each. */
export function ours(
  count: number,
  call = (i: number): string => `router.call("r${i}", ${argument(i)})`,
): Program {
  const routes = lines(count, (i) => `a.procedure("r${i}", ${fn(i)}),`);
  return {
    "main.ts": `${SETUP}
export const router = a.router({ name: "app", routes: [${routes}], ${ADAPTERS} });
${sites(count, call)}`,
  };
}

/** The same router, with its calls going through `query` and `swr` by turns. */
export function oursThroughAdapters(count: number): Program {
  return ours(
    count,
    (i) =>
      i % 2
        ? `router.query.call("r${i}", ${argument(i)}).queryFn()`
        : `router.swr.call("r${i}", ${argument(i)})[1]()`,
  );
}

/** One router of `count` request routes, with all ten adapters, and no calls. */
export function oursWithEveryAdapter(count: number): Program {
  const route = (i: number): string =>
    `a.request.get("r${i}", (input: ${
      type(i)
    }) => rq({ url: "/r${i}/:id", params: { id: input.id${i} } }), resolve<{ v${i}: number }>),`;
  return {
    "main.ts": `${SETUP}
import { infiniteQuery, queryFilter } from "@hulla/api-query";
import { keyFilter, mutation as swrMutation, swrInfinite } from "@hulla/api-swr";
const shared = { infiniteQuery, queryFilter, keyFilter, swrMutation, swrInfinite };
export const router = a.router({
  name: "app",
  routes: [${lines(count, route)}],
  adapters: { query, mutation, queryKey, swr, safe, ...shared },
});`,
  };
}

/** The same functions as members of an object: the floor. */
export function plainObject(count: number): Program {
  return {
    "main.ts": `export const router = { ${lines(count, (i) => `r${i}: ${fn(i)},`)} };
${sites(count, (i) => `router.r${i}(${argument(i)})`)}`,
  };
}

/** The same as tRPC procedures, called through its server-side caller. */
export function trpc(count: number): Program {
  const route = (i: number): string =>
    `r${i}: t.procedure.input((raw) => raw as ${type(i)}).query(({ input }) => ${result(i)}),`;
  return {
    "main.ts": `import { initTRPC } from "@trpc/server";
const t = initTRPC.create();
const caller = t.createCallerFactory(t.router({ ${lines(count, route)} }))({});
${sites(count, (i) => `caller.r${i}(${argument(i)})`)}`,
  };
}

/** The same as oRPC procedures, called through its server-side client. */
export function orpc(count: number): Program {
  const route = (i: number): string =>
    `r${i}: os.input(type<${type(i)}>()).handler(({ input }) => ${result(i)}),`;
  return {
    "main.ts": `import { createRouterClient, os, type } from "@orpc/server";
const client = createRouterClient({ ${lines(count, route)} });
${sites(count, (i) => `client.r${i}(${argument(i)})`)}`,
  };
}

/** 50 routers of 20 request routes, each with a url template of its own, and the keys `more`. */
export function ourRequests(more = ""): Program {
  return fiftyRouters((file, i) => ({
    source: `(input: ${
      type(i)
    }) => rq({ url: "/f${file}/r${i}/:id?page", params: { id: input.id${i} }${more} })`,
    argument: argument(i),
  }));
}

/** The same, with each template as the route's whole source. */
export function ourStaticRequests(): Program {
  return fiftyRouters((file, i) => ({
    source: `"/f${file}/r${i}/:id?page"`,
    argument: "{ id: 1 }",
  }));
}

function fiftyRouters(
  partsOf: (file: number, i: number) => { source: string; argument: string },
): Program {
  return fiftyFiles((file) => {
    const route = (i: number): string =>
      `a.request.get("r${i}", ${partsOf(file, i).source}, resolve<{ v${i}: number }>),`;
    return {
      "main.ts": `${SETUP}
export const router = a.router({ name: "f${file}", routes: [${lines(20, route)}], ${ADAPTERS} });
${sites(20, (i) => `router.get("r${i}", ${partsOf(file, i).argument})`)}`,
    };
  });
}

/** Fifty programs of one file each, as one. */
export function fiftyFiles(make: (file: number) => Program): Program {
  return Object.fromEntries(
    Array.from({ length: 50 }, (_, i) => [`file${i}.ts`, make(i)["main.ts"]!]),
  );
}
