import { setImmediate as nextTurn } from "node:timers/promises";
import { createORPCClient } from "@orpc/client";
import { RPCLink } from "@orpc/client/fetch";
import { os, type RouterClient } from "@orpc/server";
import { RPCHandler } from "@orpc/server/fetch";
import { QueryClient } from "@tanstack/react-query";
import { createTRPCClient, httpBatchStreamLink } from "@trpc/client";
import { initTRPC } from "@trpc/server";
import { fetchRequestHandler } from "@trpc/server/adapters/fetch";
import { z } from "zod";
import { api } from "@hulla/api";
import { streamedQuery } from "@hulla/api-query";
import { endpoint, remote, serve, served } from "@hulla/api-rpc";
import { listen } from "./listen.ts";
import { type Contest, inTurn, type Runner } from "./race.ts";

type Tick = { n: number; text: string };

async function* ticks(count: number, isPaced: boolean): AsyncGenerator<Tick> {
  for (let n = 0; n < count; n++) {
    if (isPaced) await nextTurn();
    yield { n, text: "word" };
  }
}

/** One stream of small events, from each library's server to its client. Paced, one comes each turn of the event loop. */
export async function streams(isPaced: boolean): Promise<Contest> {
  const a = api({ methods: (ctx) => ({ endpoint: endpoint(ctx) }) });
  const feed = a.router({
    name: "feed",
    routes: [a.endpoint.stream("ticks", z.number(), (count) => ticks(count, isPaced))],
    adapters: { served },
  });
  const ours = api({ context: { baseURL: await listen(serve({ prefix: "", routers: [feed] })) } })
    .router({ name: "feed", routes: remote<typeof feed>() });

  const t = initTRPC.create();
  const router = t.router({
    ticks: t.procedure.input(z.number()).query(({ input }) => ticks(input, isPaced)),
  });
  const url = await listen((req) => fetchRequestHandler({ endpoint: "", req, router }));
  const trpc = createTRPCClient<typeof router>({ links: [httpBatchStreamLink({ url })] });

  const procedures = { ticks: os.input(z.number()).handler(({ input }) => ticks(input, isPaced)) };
  const handler = new RPCHandler(procedures);
  const orpc: RouterClient<typeof procedures> = createORPCClient(
    new RPCLink({
      url: await listen(async (request) => (await handler.handle(request)).response!),
    }),
  );

  const summing =
    (open: (count: number) => Promise<AsyncIterable<Tick>>): Runner => async (count) => {
      let sum = 0;
      for await (const { n } of await open(count)) sum += n;
      return sum;
    };
  return {
    name: isPaced ? "an event on loopback, one a turn" : "an event on loopback, in a burst",
    answer: (n) => n,
    runners: {
      "ours": summing((count) => ours.stream("ticks", count)),
      "tRPC": summing((count) => trpc.ticks.query(count)),
      "oRPC": summing((count) => orpc.ticks(count)),
      "bare event stream": await bare(isPaced),
    },
  };
}

/** One write for each event, and a reader that trusts the framing. */
async function bare(isPaced: boolean): Promise<Runner> {
  const encoder = new TextEncoder();
  const url = await listen(async (request) => {
    const items = ticks(Number(await request.text()), isPaced);
    const body = new ReadableStream({
      async pull(controller): Promise<void> {
        const { done, value } = await items.next();
        if (done) controller.close();
        else controller.enqueue(encoder.encode(`data: ${JSON.stringify(value)}\n\n`));
      },
    });
    return new Response(body, { headers: { "content-type": "text/event-stream" } });
  });
  return async (count) => {
    const reader = (await fetch(url, { method: "POST", body: `${count}` })).body!.getReader();
    const decoder = new TextDecoder();
    let [sum, rest] = [0, ""];
    for (let step = await reader.read(); !step.done; step = await reader.read()) {
      const events = (rest + decoder.decode(step.value, { stream: true })).split("\n\n");
      rest = events.pop()!;
      for (const event of events) sum += JSON.parse(event.slice("data: ".length)).n;
    }
    return sum;
  };
}

/** Lists of items that are all ready, into a TanStack Query cache. */
export function collecting(): Contest {
  const a = api();
  const routes = [a.procedure("ticks", (count: number) => ticks(count, false))];
  const feed = a.router({ name: "feed", routes, adapters: { streamedQuery } });
  const runnerOf = (count: number): Runner =>
    inTurn(async () => {
      const client = new QueryClient({ defaultOptions: { queries: { gcTime: Infinity } } });
      return (await client.fetchQuery(feed.streamedQuery.call("ticks", count))).length / count;
    });
  return {
    name: "a list into streamedQuery",
    answer: () => 1,
    runners: { "10,000 items": runnerOf(10_000), "100,000 items": runnerOf(100_000) },
  };
}
