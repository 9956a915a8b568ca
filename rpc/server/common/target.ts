import type { RouterAdapter } from "@hulla/api";
import type { EndpointFacts } from "../../endpoint/route.ts";
import type { Refusal } from "./refusal.ts";

/** An endpoint that the handler serves. */
export interface Target extends EndpointFacts {
  readonly adapter: RouterAdapter;
  readonly route: string;
  /** The largest request, and the largest text of arguments in it. They differ only with files. */
  readonly maxBytes: number;
  readonly maxJSONBytes: number;
}

/** The place that takes batches. */
export interface BatchTarget {
  readonly method: "batch";
  readonly maxBytes: number;
  readonly maxBatch: number;
  /** Gives the endpoint that one of a batch's calls names, or the 404. */
  readonly find: (path: string) => Target | Refusal;
}
