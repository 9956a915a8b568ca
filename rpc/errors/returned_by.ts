import { encodeKey } from "@hulla/api/adapter";
import { type CallError, isCallError } from "./call_error.ts";

/** Marks what `fail` made. It holds the id of the route that returned it, or nothing as yet. */
export const RETURNED_BY: unique symbol = /* @__PURE__ */ Symbol.for("@hulla/api-rpc/returned-by");

export type Marked = CallError & { readonly [RETURNED_BY]?: string };

/** The part of a call's context that names its route. */
export interface Called {
  readonly method: string;
  readonly routerName: string;
  readonly route: string;
}

/** Notes that the route of this call returned the error. */
export function markReturned(error: CallError, { method, routerName, route }: Called): CallError {
  return marked(error, encodeKey(method, routerName, route));
}

/** The mark is enumerable, so that a failure which is spread into another object still shows. */
export function marked(error: CallError, id: string | undefined): CallError {
  return Object.defineProperty(error, RETURNED_BY, {
    value: id,
    configurable: true,
    enumerable: true,
  });
}

/** Whether an error is a failure that the route with this id returned, with this status. */
export function isFailureOf(error: unknown, status: unknown, id: string): boolean {
  return isCallError(error) && error.status === status && (error as Marked)[RETURNED_BY] === id;
}
