import type { RequestSummary } from "./request_summary.ts";

/**
 * Thrown when a call takes longer than its `timeout`.
 *
 * @example
 * ```ts
 * import { TimeoutError } from "@hulla/api-request";
 *
 * const advice = (error: unknown) => error instanceof TimeoutError ? "Try again" : "Report this";
 * advice(new TimeoutError()); // "Try again"
 * ```
 */
export class TimeoutError extends Error {
  /** Identifies the error across copies of this package. */
  override readonly name = "TimeoutError";
  /** The request that timed out, if a route threw this error. */
  declare readonly request?: RequestSummary;
}
