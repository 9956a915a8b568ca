import type { Figures } from "./measure.ts";

/** One of our figures as a multiple of another, and the most that it should be. */
export interface Comparison {
  label: string;
  ratio: number;
  target?: number;
  aim?: number;
}

/** The most bytes that each package's figure should have. */
export const BYTE_TARGETS: Record<string, number> = {
  core: 1000,
  request: 2200,
  query: 900,
  swr: 800,
  control: 700,
};

/** The comparisons that the project judges itself by. Times are Deno's. */
export function comparisons({ types, timings, bytes }: Figures): Comparison[] {
  const checks = types["1,000 routes"]!;
  const check = (peer: string, what: "instantiations" | "seconds"): number =>
    checks.ours![what] / checks[peer]![what];
  const time = (contest: string, ...peers: string[]): number => {
    const medians = timings.find(({ name }) => name === contest)!.medians.Deno!;
    return medians.ours! / Math.min(...peers.map((peer) => medians[peer]!));
  };
  const [first, stub] = ["@hulla/api 1.0.5", "GET on a stub fetch"];
  const many = types["50 routers of 20"]!;
  return [
    {
      label: "Instantiations, 1,000 routes ÷ tRPC",
      ratio: check("tRPC", "instantiations"),
      target: 1,
      aim: 1 / 3,
    },
    { label: "Check time, 1,000 routes ÷ tRPC", ratio: check("tRPC", "seconds"), target: 1 },
    {
      label: "Check time, 1,000 routes ÷ plain object",
      ratio: check("plain object", "seconds"),
      aim: 2,
    },
    { label: "Check time, 1,000 rq routes ÷ tRPC", ratio: many.ours!.seconds / many.tRPC!.seconds },
    { label: "Plain call ÷ 1.0.5", ratio: time("plain call", first), target: 0.4 },
    { label: "Plain call ÷ Map", ratio: time("plain call", "Map"), aim: 1.3 },
    {
      label: "Call with a resolver ÷ 1.0.5",
      ratio: time("call with a resolver", first),
      target: 1,
      aim: 0.5,
    },
    {
      label: "Stub GET ÷ best of ofetch, openapi-fetch, up-fetch",
      ratio: time(stub, "ofetch", "openapi-fetch", "up-fetch"),
      target: 0.8,
    },
    { label: "Stub GET ÷ wretch", ratio: time(stub, "wretch"), aim: 1 },
    { label: "Loopback GET ÷ bare fetch", ratio: time("GET on loopback", "fetch"), target: 1.1 },
    {
      label: "Result ÷ neverthrow",
      ratio: time("make, map and match a Result", "neverthrow"),
      target: 1.1,
      aim: 1,
    },
    { label: "Core bytes ÷ 1.0.5", ratio: bytes.core! / bytes[first]! },
    { label: "Request bytes ÷ ky", ratio: bytes.request! / bytes.ky! },
    { label: "Request bytes ÷ up-fetch", ratio: bytes.request! / bytes["up-fetch"]!, aim: 1 },
    { label: "Control bytes ÷ neverthrow", ratio: bytes.control! / bytes.neverthrow! },
  ];
}
