import type { RouterAdapter } from "@hulla/api";
import type { EndpointMetadata } from "../../endpoint/route.ts";
import type { HTTPException } from "./http_exception.ts";

/** An endpoint of a served router. */
export interface ServedEndpoint extends EndpointMetadata {
  readonly adapter: RouterAdapter;
  readonly route: string;
}

/** An endpoint with the limits of the handler that serves it. */
export interface Target extends ServedEndpoint {
  /** The size limit of the whole request body. */
  readonly maxBytes: number;
  /** The size limit of the serialized arguments. It differs from `maxBytes` only with `files`. */
  readonly maxJSONBytes: number;
}

/** The handler's `$batch` path. */
export interface BatchTarget {
  readonly method: "batch";
  readonly maxBytes: number;
  readonly maxBatch: number;
  /** Returns the endpoint at a batched call's `path`, or a 404. */
  readonly find: (path: string) => Target | HTTPException;
}
