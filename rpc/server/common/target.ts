import type { RouterAdapter } from "@hulla/api";
import type { EndpointMetadata } from "../../endpoint/route.ts";
import type { HTTPException } from "./http_exception.ts";

/** An endpoint that the handler serves. */
export interface Target extends EndpointMetadata {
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
  readonly find: (path: string) => Target | HTTPException;
}
