import { sValidator } from "@hono/standard-validator";
import { os } from "@orpc/server";
import { RPCHandler } from "@orpc/server/fetch";
import { initTRPC } from "@trpc/server";
import { fetchRequestHandler } from "@trpc/server/adapters/fetch";
import { Hono } from "hono";
import { bodyLimit } from "hono/body-limit";
import { z } from "zod";
import { api } from "@hulla/api";
import { endpoint, serve, served } from "@hulla/api-rpc";
import { type Contest, inTurn } from "./race.ts";

const Order = z.object({ id: z.number(), item: z.string() });
type Order = z.infer<typeof Order>;
type Total = { total: number };

/** One library's way to serve the call, and its wire format. */
export interface Entrant {
  handler(request: Request): Response | Promise<Response>;
  path: string;
  toBody(order: Order): unknown;
  // deno-lint-ignore no-explicit-any -- parsed JSON, whose total is checked
  fromBody(parsed: any): Total;
}

const total = ({ id, item }: Order): Total => ({ total: id + item.length });
const same = <T>(value: T): T => value;

/** One small call, validated by the same zod schema, as each library serves it. */
export function entrants(): Record<string, Entrant> {
  const a = api({ methods: (ctx) => ({ endpoint: endpoint(ctx) }) });
  const orders = a.router({
    name: "orders",
    routes: [a.endpoint("total", Order, total)],
    adapters: { served },
  });
  const t = initTRPC.create();
  const router = t.router({
    total: t.procedure.input(Order).mutation(({ input }) => total(input)),
  });
  const orpc = new RPCHandler({ total: os.input(Order).handler(({ input }) => total(input)) });
  const hono = new Hono().post(
    "/total",
    bodyLimit({ maxSize: 2 ** 20 }),
    sValidator("json", Order),
    (c) => c.json(total(c.req.valid("json"))),
  );
  const plain = { path: "/total", toBody: same, fromBody: same };

  return {
    "ours": {
      handler: serve({ prefix: "", routers: [orders] }),
      path: "/orders/total",
      toBody: (order) => ({ 0: order }),
      fromBody: ({ value }) => value,
    },
    "tRPC": {
      ...plain,
      handler: (req) => fetchRequestHandler({ endpoint: "", req, router }),
      fromBody: ({ result }) => result.data,
    },
    "oRPC": {
      ...plain,
      handler: async (request) => (await orpc.handle(request)).response!,
      toBody: (json) => ({ json }),
      fromBody: ({ json }) => json,
    },
    "Hono": { ...plain, handler: (request) => hono.fetch(request) },
    "bare handler": {
      ...plain,
      handler: async (request) => Response.json(total(Order.parse(await request.json()))),
    },
  };
}

/** From making the `Request` to parsing the `Response`, with no network. */
export function servedInProcess(): Contest {
  const runnerOf = ({ handler, path, toBody, fromBody }: Entrant): Contest["runners"][string] =>
    inTurn(async (id) => {
      const body = JSON.stringify(toBody({ id, item: "tea" }));
      const headers = { "content-type": "application/json", "content-length": `${body.length}` };
      const answer = await handler(
        new Request(`http://localhost${path}`, { method: "POST", headers, body }),
      );
      return fromBody(await answer.json()).total;
    });
  return {
    name: "served call, in process",
    answer: (id) => id + 3,
    runners: Object.fromEntries(
      Object.entries(entrants()).map(([name, each]) => [name, runnerOf(each)]),
    ),
  };
}
