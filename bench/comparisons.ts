import type { Figures } from "./measure.ts";

/** One of our costs as a multiple of a peer's. */
export interface Comparison {
  label: string;
  ratio: number;
}

/** The few comparisons that a user decides by. Times are Deno's. */
export function comparisons(
  { types, completions, timings, uploads, bytes }: Figures,
): Comparison[] {
  const check = (work: string, peer: string): number =>
    types[work]!.ours!.seconds / types[work]![peer]!.seconds;
  const time = (contest: string, peer: string, ours = "ours"): number => {
    const medians = timings.find(({ name }) => name.includes(contest))!.medians.Deno!;
    return medians[ours]! / medians[peer]!;
  };
  const size = (ours: string, peer: string): number => bytes[ours]! / bytes[peer]!;
  return Object.entries({
    "Checking 1,000 procedures ÷ tRPC": check("1,000 routes", "tRPC"),
    "Checking 1,000 request routes ÷ tRPC": check("50 routers of 20", "tRPC"),
    "Checking 1,000 served endpoints ÷ tRPC": check("1,000 endpoints", "tRPC"),
    "Checking 1,000 streams ÷ oRPC": check("1,000 streams", "oRPC"),
    "Checking 200 GitHub calls ÷ openapi-fetch": check("GitHub, 200 calls", "openapi-fetch"),
    "Completing a procedure's name ÷ tRPC": completions.ours! / completions.tRPC!,
    "Completing a request route's name ÷ tRPC": completions["ours, request routes"]! /
      completions.tRPC!,
    "A GET on a stub fetch ÷ ky": time("stub fetch", "ky"),
    "An OpenAPI GET on a stub fetch ÷ openapi-fetch": time(
      "stub fetch",
      "openapi-fetch",
      "ours, openapi",
    ),
    "A GET on loopback ÷ bare fetch": time("GET on loopback", "fetch"),
    "A served call, in process ÷ oRPC": time("served", "oRPC"),
    "A batch of 12, in process ÷ oRPC": time("a batch of 12, in process", "oRPC"),
    "Memory for a 100 MB upload ÷ oRPC": uploads["100 MB"]!.ours!.Deno! /
      uploads["100 MB"]!.oRPC!.Deno!,
    "An event in a burst ÷ oRPC": time("in a burst", "oRPC"),
    "A Result ÷ neverthrow": time("a Result", "neverthrow"),
    "Bytes for requests ÷ ky": size("request", "ky"),
    "Bytes for requests ÷ openapi-fetch": size("request", "openapi-fetch"),
    "Bytes for an OpenAPI client ÷ openapi-react-query": size(
      "openapi client",
      "openapi-react-query",
    ),
    "Bytes for a served router's client ÷ tRPC": size("rpc client", "tRPC client"),
    "Bytes for Results ÷ neverthrow": size("control", "neverthrow"),
  }).map(([label, ratio]) => ({ label, ratio }));
}
