import { sValidator } from "@hono/standard-validator";
import { ORPCError, os } from "@orpc/server";
import { RPCHandler } from "@orpc/server/fetch";
import { initTRPC, TRPCError } from "@trpc/server";
import { fetchRequestHandler } from "@trpc/server/adapters/fetch";
import { Hono } from "hono";
import { bodyLimit } from "hono/body-limit";
import { z } from "zod";
import { api } from "@hulla/api";
import { endpoint, fail, serve, served } from "@hulla/api-rpc";
import { type Contest, inTurn } from "./race.ts";

const Order = z.object({ id: z.number(), item: z.string() });
export type Order = z.infer<typeof Order>;
export type Total = { total: number };

/** One library's way to serve the call, and its wire format. */
export interface Entrant {
  handler(request: Request): Response | Promise<Response>;
  path: string;
  toBody(order: Order): unknown;
  // deno-lint-ignore no-explicit-any -- parsed JSON, whose total is checked
  fromBody(parsed: any): Total;
}

const total = ({ id, item }: Order, user: string): Total => ({
  total: id + item.length + user.length,
});
const same = <T>(value: T): T => value;

/** Each call carries this, from which the context takes its user. */
export const HEADERS = { "content-type": "application/json", "x-user": "ada" };
type Session = { user: string | null };
export const sessionOf = ({ headers }: Request): Session => ({ user: headers.get("x-user") });

/** One small call, with a context, a guard and the same zod schema, as each library's router. */
// deno-lint-ignore explicit-module-boundary-types explicit-function-return-type -- a client needs the inferred types
export function orderRouters() {
  const a = api({
    context: { user: null } as Session,
    methods: (ctx) => ({ endpoint: endpoint(ctx) }),
  });
  const signedIn = a.endpoint.use(({ user }) => user ? { user } : fail(401, "Sign in"));
  const orders = a.router({
    name: "orders",
    routes: [signedIn("total", Order, (order, ctx) => total(order, ctx.user))],
    adapters: { served },
  });
  const t = initTRPC.context<Session>().create();
  const router = t.router({
    total: t.procedure.use(({ ctx: { user }, next }) => {
      if (!user) throw new TRPCError({ code: "UNAUTHORIZED" });
      return next({ ctx: { user } });
    }).input(Order).mutation(({ input, ctx }) => total(input, ctx.user)),
  });
  const procedures = {
    total: os.$context<Session>().use(({ context: { user }, next }) => {
      if (!user) throw new ORPCError("UNAUTHORIZED");
      return next({ context: { user } });
    }).input(Order).handler(({ input, context }) => total(input, context.user)),
  };
  return { ours: orders, tRPC: router, oRPC: procedures };
}

/** That call, as each library serves it. */
export function entrants(): Record<string, Entrant> {
  const { ours: orders, tRPC: router, oRPC } = orderRouters();
  const orpc = new RPCHandler(oRPC);
  const hono = new Hono<{ Variables: { user: string } }>().post(
    "/total",
    async (c, next) => {
      const { user } = sessionOf(c.req.raw);
      if (!user) return c.text("Sign in", 401);
      c.set("user", user);
      await next();
    },
    bodyLimit({ maxSize: 2 ** 20 }),
    sValidator("json", Order),
    (c) => c.json(total(c.req.valid("json"), c.get("user"))),
  );
  const plain = { path: "/total", toBody: same, fromBody: same };

  return {
    "ours": {
      handler: serve({ prefix: "", routers: [orders], context: sessionOf }),
      path: "/orders/total",
      toBody: (order) => ({ 0: order }),
      fromBody: ({ value }) => value,
    },
    "tRPC": {
      ...plain,
      handler: (req) =>
        fetchRequestHandler({ endpoint: "", req, router, createContext: () => sessionOf(req) }),
      fromBody: ({ result }) => result.data,
    },
    "oRPC": {
      ...plain,
      handler: async (request) =>
        (await orpc.handle(request, { context: sessionOf(request) })).response!,
      toBody: (json) => ({ json }),
      fromBody: ({ json }) => json,
    },
    "Hono": { ...plain, handler: (request) => hono.fetch(request) },
    "bare handler": {
      ...plain,
      handler: async (request) =>
        Response.json(total(Order.parse(await request.json()), sessionOf(request).user!)),
    },
  };
}

/** From making the `Request` to parsing the `Response`, with no network. */
export function servedInProcess(): Contest {
  const runnerOf = ({ handler, path, toBody, fromBody }: Entrant): Contest["runners"][string] =>
    inTurn(async (id) => {
      const body = JSON.stringify(toBody({ id, item: "tea" }));
      const headers = { "content-length": `${body.length}`, ...HEADERS };
      const answer = await handler(
        new Request(`http://localhost${path}`, { method: "POST", headers, body }),
      );
      return fromBody(await answer.json()).total;
    });
  return {
    name: "served call, in process",
    answer: (id) => id + 6,
    runners: Object.fromEntries(
      Object.entries(entrants()).map(([name, each]) => [name, runnerOf(each)]),
    ),
  };
}
