import { api } from "@hulla/api";
import { mutation, query, queryKey } from "@hulla/api-query";
import type { Contest, Runner } from "./race.ts";

/** Making a router with three adapters, or deriving one by `with`, and then calling it once. */
export function routers(action: "router" | "with"): Contest {
  const a = api({ context: { user: 0 } });
  const runner = (size: number): Runner => {
    const routes = Array.from(
      { length: size },
      (_, i) => a.procedure(`route${i}`, (n: number) => n & 7),
    );
    const config = { name: "bench", routes, adapters: { query, mutation, queryKey } };
    const made = a.router(config);
    return (count) => {
      let sum = 0;
      for (let i = 0; i < count; i++) {
        sum += (action === "with" ? made.with({ user: i }) : a.router(config)).call("route9", i);
      }
      return sum;
    };
  };
  return {
    name: action === "with" ? "with" : "making a router",
    answer: (i) => i & 7,
    runners: {
      "10 routes": runner(10),
      "1,000 routes": runner(1000),
      "10,000 routes": runner(10_000),
    },
  };
}
