import type { RequestSummary } from "./request_summary.ts";

/**
 * A call took longer than its `timeout`.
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
  /** Which request failed, on an error that came from a route. */
  declare readonly request?: RequestSummary;
}
