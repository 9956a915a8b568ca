// What the client and the handler agree on. Old pages call new servers, so this is a promise to users:
// wire_test.ts pins it.
import type { ValidationIssue } from "@hulla/api";

/** The body of an answer, or the data of a stream's event. It has at most one key beside `v`. */
export interface Envelope {
  readonly v: 1;
  /** What the endpoint returned. */
  readonly value?: unknown;
  /** The fields of a Result that the endpoint returned. */
  readonly result?: unknown;
  readonly error?: WireError & {
    /** In a stream, whose own status is 200 by then. */
    readonly status?: number;
  };
  /** The last event of a stream that has reached its end. */
  readonly done?: true;
}

/** A stream has a comment after this many milliseconds of silence, since Bun drops a connection after 10 s. */
export const PING_INTERVAL_MS = 5000;

/** The client takes this many milliseconds without a byte for a cut. */
export const MAX_SILENCE_MS = 20_000;

/** An error with no name is the handler's own refusal, or a 500. */
export type WireError =
  | {
    readonly name: "CallError";
    readonly message: string;
    readonly data?: unknown;
    /** It is one of the route's typed failures: the endpoint or a guard returned it from `fail`. */
    readonly returned?: true;
  }
  | {
    readonly name: "ValidationError";
    readonly message: string;
    readonly issues: readonly ValidationIssue[];
  }
  | { readonly name?: undefined; readonly message: string };
