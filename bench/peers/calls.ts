import { createRouterClient, os, type } from "@orpc/server";
import { initTRPC } from "@trpc/server";
import { api as api1 } from "hulla-api-1";
import { api } from "@hulla/api";
import { type Contest, inTurn } from "./race.ts";

type Step = (n: number) => number;
interface Caller {
  call(name: string, n: number): number;
}

const names = Array.from({ length: 32 }, (_, i) => `route${i}`);
const steps = names.map((_, i): Step => (n) => (n & 1023) + i);
const byName = <T>(make: (step: Step) => T): Record<string, T> =>
  Object.fromEntries(names.map((name, i) => [name, make(steps[i]!)]));

/** Calls that cycle through 32 routes; with `resolved`, each result passes a resolver too. */
export function calls(resolved: boolean): Contest {
  const context = { bonus: 3 };
  const addBonus = (n: number, ctx: typeof context): number => n + ctx.bonus;
  const resolver = resolved ? addBonus : undefined;

  const a = api({ context });
  const ours: Caller = a.router({
    name: "bench",
    routes: names.map((name, i) => a.procedure(name, steps[i]!, resolver)),
  });
  const a1 = api1({ context });
  const theirs = a1.router({
    name: "bench",
    routes: names.map((name, i) => a1.procedure(name, steps[i]!, resolver)) as never,
  }) as unknown as Caller;
  const map = new Map(
    Object.entries(byName((step): Step => resolved ? (n) => addBonus(step(n), context) : step)),
  );
  const t = initTRPC.context<typeof context>().create();
  const trpc = t.createCallerFactory(
    t.router(
      byName((step) =>
        t.procedure.input((raw) => raw as number).query(({ input, ctx }) =>
          resolved ? addBonus(step(input), ctx) : step(input)
        )
      ),
    ),
  )(context);
  const orpc = createRouterClient(
    byName((step) =>
      os.$context<typeof context>().input(type<number>()).handler(({ input, context }) =>
        resolved ? addBonus(step(input), context) : step(input)
      )
    ),
    { context },
  );

  // Each loop is written out, so that the engine optimises it for its own library alone.
  return {
    name: resolved ? "call with a resolver" : "plain call",
    answer: (i) => (i & 1023) + (i & 31) + (resolved ? 3 : 0),
    runners: {
      "ours": (count) => {
        let sum = 0;
        for (let i = 0; i < count; i++) sum += ours.call(names[i & 31]!, i);
        return sum;
      },
      "@hulla/api 1.0.5": (count) => {
        let sum = 0;
        for (let i = 0; i < count; i++) sum += theirs.call(names[i & 31]!, i);
        return sum;
      },
      "Map": (count) => {
        let sum = 0;
        for (let i = 0; i < count; i++) sum += map.get(names[i & 31]!)!(i);
        return sum;
      },
      "tRPC": inTurn((i) => trpc[names[i & 31]!]!(i)),
      "oRPC": inTurn((i) => orpc[names[i & 31]!]!(i)),
    },
  };
}
