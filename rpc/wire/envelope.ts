// The response format that the client and the handler share. It must stay compatible, because
// already deployed clients call newer servers. wire_test.ts pins it.
import type { ValidationIssue } from "@hulla/api";

/** A response body, or the data of one SSE event. It has at most one key besides `v`. */
export interface Envelope {
  readonly v: 1;
  /** The endpoint's return value. */
  readonly value?: unknown;
  /** The fields of a Result that the endpoint returned. */
  readonly result?: unknown;
  readonly error?: WireError & {
    /** Only in an SSE event, because the response has already been sent with status 200. */
    readonly status?: number;
  };
  /** Marks the last event of a stream that completed normally. */
  readonly done?: true;
}

/**
 * The server sends an SSE comment after this much silence. Bun closes a connection idle for 10 s.
 */
export const PING_INTERVAL_MS = 5000;

/** The client treats this much silence on a stream as a dropped connection. */
export const MAX_SILENCE_MS = 20_000;

/** A serialized error. One with no `name` is an `HTTPException` from the handler, or a 500. */
export type WireError =
  | {
    readonly name: "CallError";
    readonly message: string;
    readonly data?: unknown;
    /** Set for a typed failure: one that the endpoint or a guard returned from `fail()`. */
    readonly returned?: true;
  }
  | {
    readonly name: "ValidationError";
    readonly message: string;
    readonly issues: readonly ValidationIssue[];
  }
  | { readonly name?: undefined; readonly message: string };
