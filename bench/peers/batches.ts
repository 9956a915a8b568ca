import { createORPCClient } from "@orpc/client";
import { RPCLink } from "@orpc/client/fetch";
import { BatchLinkPlugin } from "@orpc/client/plugins";
import type { RouterClient } from "@orpc/server";
import { RPCHandler } from "@orpc/server/fetch";
import { BatchHandlerPlugin } from "@orpc/server/plugins";
import { createTRPCClient, httpBatchLink } from "@trpc/client";
import { api } from "@hulla/api";
import { batch, remote, serve } from "@hulla/api-rpc";
import { entrants, type Order, orderRouters, sessionOf, type Total } from "./handlers.ts";
import { type Contest, inTurn, type Runner } from "./race.ts";

const CALLS = 12;
/** Each client waits for a timer before it sends. With this many at once, that idle time hardly counts. */
const CLIENTS = 64;

type Handler = (request: Request) => Response | Promise<Response>;
type Call = (order: Order) => Promise<Total>;

/** A library's handler, and the way to make a client of any handler like it. */
type Library = [handler: Handler, connect: (handler: Handler) => Call];

/** Twelve calls as one batch, from each library's client to its handler and back, with no network. */
export function batchesWithClients(): Contest {
  return {
    name: "a batch of 12, client included",
    answer: (id) => CALLS * (id + 6),
    runners: Object.fromEntries(
      Object.entries(libraries()).map(([name, each]) => [name, runner(...each)]),
    ),
  };
}

/** The handler's part alone, as for a plain call: from making the `Request` to parsing the `Response`. */
export async function batchesServed(): Promise<Contest> {
  const runners: Contest["runners"] = {};
  for (const [name, [handler, connect]] of Object.entries(libraries())) {
    // The request is the one that the library's own client makes, and the answer the one that it accepted.
    let [url, init, accepted] = ["", {}, ""];
    const call = connect(async (request) => {
      const headers = Object.fromEntries(request.headers);
      [url, init] = [request.url, { method: request.method, headers, body: await request.text() }];
      const answer = await handler(new Request(url, init));
      accepted = await answer.clone().text();
      return answer;
    });
    await Promise.all(Array.from({ length: CALLS }, (_, id) => call({ id, item: "tea" })));
    runners[name] = inTurn(async () => {
      const text = await (await handler(new Request(url, init))).text();
      const parsed = JSON.parse(text);
      // Each of our answers is text inside the batch's.
      for (const { body } of parsed.answers ?? []) JSON.parse(body);
      return text === accepted ? (parsed.answers ?? parsed).length : 0;
    });
  }
  return { name: "a batch of 12, in process", answer: () => CALLS, runners };
}

function libraries(): Record<string, Library> {
  const { ours, tRPC, oRPC } = orderRouters();
  const url = "http://localhost";
  const headers = { "x-user": "ada" };
  const orpcHandler = new RPCHandler(oRPC, { plugins: [new BatchHandlerPlugin({ maxSize: 20 })] });

  return {
    ours: [
      serve({ prefix: "", routers: [ours], context: sessionOf, maxBatch: 20 }),
      (handler) => {
        const fetch = batch({}, (to: string, init) => handler(new Request(to, init)));
        const client = api({ context: { baseURL: url, requestInit: { fetch, headers } } })
          .router({ name: "orders", routes: remote<typeof ours>() });
        return (order) => client.call("total", order);
      },
    ],
    tRPC: [entrants().tRPC!.handler, (handler) => {
      const fetch = async (to: unknown, init: unknown): Promise<Response> =>
        await handler(new Request(`${to}`, init as RequestInit));
      const client = createTRPCClient<typeof tRPC>({
        links: [httpBatchLink({ url, headers, fetch })],
      });
      return (order) => client.total.mutate(order);
    }],
    oRPC: [
      async (request) =>
        (await orpcHandler.handle(request, { context: sessionOf(request) })).response!,
      (handler) => {
        const groups = [{ condition: (): boolean => true, context: {} }] as const;
        const plugins = [new BatchLinkPlugin({ groups, maxSize: 20, mode: "buffered" })];
        const link = new RPCLink({
          url,
          headers,
          plugins,
          fetch: async (request) => await handler(request),
        });
        const client: RouterClient<typeof oRPC> = createORPCClient(link);
        return (order) => client.total(order);
      },
    ],
  };
}

/** It throws unless each twelve calls took one request. */
function runner(handler: Handler, connect: (handler: Handler) => Call): Runner {
  let requests = 0;
  const counted: Handler = (request) => {
    requests++;
    return handler(request);
  };
  const clients = Array.from({ length: CLIENTS }, () => connect(counted));
  return async (count) => {
    let [next, sum] = [0, 0];
    requests = 0;
    await Promise.all(clients.map(async (call) => {
      while (next < count) {
        const order = { id: next++, item: "tea" };
        const totals = await Promise.all(Array.from({ length: CALLS }, () => call(order)));
        for (const { total } of totals) sum += total;
      }
    }));
    if (requests !== count) {
      throw new Error(`Cannot time ${count} batches: they took ${requests} requests`);
    }
    return sum;
  };
}
