import { dirname } from "node:path";
import { installed } from "../scripts/tools.ts";
import { completionTimes } from "./completion.ts";
import { type GeneratorCost, generatorCost } from "./generator.ts";
import { githubCalls, githubQueries } from "./github_programs.ts";
import {
  CONTESTS,
  throughputs,
  timeContests,
  type Timing,
  type UploadPeaks,
  uploadPeaks,
} from "./run_time.ts";
import * as served from "./served_programs.ts";
import { bytesOf, IMPORTS, PEER_IMPORTS } from "./size.ts";
import { type CheckCost, withChecker } from "./type_check.ts";
import * as programs from "./type_programs.ts";
import { median } from "./peers/median.ts";

/** All that one run measures. */
export interface Figures {
  /** By work, then by library. */
  types: Record<string, Record<string, CheckCost>>;
  /** Milliseconds, by library. */
  completions: Record<string, number>;
  timings: Timing[];
  /** Calls a second on loopback, by runtime and then by library. */
  rates: Record<string, Record<string, number>>;
  uploads: UploadPeaks;
  /** By our package's folder, or by peer. */
  bytes: Record<string, number>;
  generator: GeneratorCost[];
}

const TYPE_ROUNDS = 5;

/** Past this, a slow work gets only enough rounds to have a median. */
const MS_FOR_A_WORK = 35_000;

/** Runs every measurement, and says on stderr how far it is. */
export function measure(): Figures {
  const peers = installed("bench/peers");
  console.error("Checking types…");
  const types = typeCosts(peers);
  const completions = completionTimes(peers);
  console.error("Timing calls…");
  const timings = timeContests(CONTESTS);
  console.error("Loading servers…");
  const rates = throughputs();
  const bytes = Object.fromEntries([
    ...Object.entries(IMPORTS).map(([name, source]) => [name, bytesOf(source)]),
    ...Object.entries(PEER_IMPORTS).map((
      [name, source],
    ) => [name, bytesOf(source, dirname(peers))]),
  ]);
  console.error("Generating…");
  return {
    types,
    completions,
    timings,
    rates,
    uploads: uploadPeaks(),
    bytes,
    generator: [1000, 10_000].map(generatorCost),
  };
}

function typeCosts(peers: string): Figures["types"] {
  const { ours, oursThroughAdapters, ourRequests, trpc, orpc, plainObject, fiftyFiles } = programs;
  const others = (
    make: (program: (count: number) => programs.Program) => programs.Program,
  ): Record<string, programs.Program> => ({
    "tRPC": make(trpc),
    "oRPC": make(orpc),
    "plain object": make(plainObject),
  });
  const works = Object.fromEntries([100, 1000, 3000].map((count) => [
    `${count.toLocaleString("en")} routes`,
    {
      "ours": ours(count),
      "ours, through adapters": oursThroughAdapters(count),
      ...others((program) => program(count)),
    },
  ])) as Record<string, Record<string, programs.Program>>;
  works["50 routers of 20"] = {
    "ours": ourRequests(),
    "ours, static urls": programs.ourStaticRequests(),
    "ours, with a body": programs.ourRequests(", data: input"),
    "ours, procedures": fiftyFiles(() => ours(20)),
    ...others((program) => fiftyFiles(() => program(20))),
  };
  works["1,000 endpoints"] = {
    ours: served.ourEndpoints(1000),
    tRPC: served.trpcEndpoints(1000),
    oRPC: served.orpcEndpoints(1000),
  };
  for (
    const [work, features] of [
      ["1,000 async endpoints", "plain"],
      ["the same, with output schemas", "output"],
      ["the same, with typed failures too", "failure"],
    ] as const
  ) {
    works[work] = {
      ours: served.ourAsyncEndpoints(1000, features),
      oRPC: served.orpcAsyncEndpoints(1000, features),
    };
  }
  works["1,000 with a context, a guard, a wrap and output schemas"] = {
    ours: served.ourBackEnd(1000),
    oRPC: served.orpcBackEnd(1000),
  };
  works["1,000 streams"] = {
    ours: served.ourStreams(1000),
    tRPC: served.trpcStreams(1000),
    oRPC: served.orpcStreams(1000),
  };
  works["1,000 of every kind"] = {
    ours: served.ourMix(1000),
    tRPC: served.trpcMix(1000),
    oRPC: served.orpcMix(1000),
  };
  works["GitHub, 200 calls"] = githubCalls();
  works["GitHub, 200 calls of useQuery"] = githubQueries();

  return withChecker((check) =>
    Object.fromEntries(
      Object.entries(works).map(([work, entrants]) => {
        console.error(`  ${work}`);
        const rounds: CheckCost[][] = [];
        const deadline = performance.now() + MS_FOR_A_WORK;
        while (
          rounds.length < TYPE_ROUNDS && (performance.now() < deadline || rounds.length % 2 === 0)
        ) {
          rounds.push(Object.values(entrants).map((program) => check(program)));
        }
        return [
          work,
          Object.fromEntries(
            Object.keys(entrants).map((name, i) => [
              name,
              median(rounds.map((round) => round[i]!), (cost) => cost.seconds),
            ]),
          ),
        ];
      }),
    ), peers);
}
