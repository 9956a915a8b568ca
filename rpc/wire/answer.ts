// What the client and the handler agree on. Old pages call new servers, so this is a promise to users:
// wire_test.ts pins it.
import type { ValidationIssue } from "@hulla/api";

/** The body of an answer. It has at most one of `value`, `result` and `error`. */
export interface Answer {
  readonly v: 1;
  /** What the endpoint returned. */
  readonly value?: unknown;
  /** The fields of a Result that the endpoint returned. */
  readonly result?: unknown;
  readonly error?: WireError;
}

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
