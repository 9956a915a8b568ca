import { encodeKey } from "@hulla/api/adapter";
import { type CallError, isCallError } from "./call_error.ts";

/** Marks what `fail` made. It holds the id of the route that returned it, or nothing as yet. */
export const RETURNED_BY: unique symbol = /* @__PURE__ */ Symbol.for("@hulla/api-rpc/returned-by");

export type TrackedFailure = CallError & { readonly [RETURNED_BY]?: string };

/** The part of a call's context that names its route. */
export interface RouteIdentity {
  readonly method: string;
  readonly routerName: string;
  readonly route: string;
}

/** Notes that the route of this call returned the error. */
export function markReturnedBy(
  error: CallError,
  { method, routerName, route }: RouteIdentity,
): CallError {
  return setReturnedBy(error, encodeKey(method, routerName, route));
}

/** The mark is enumerable, so that a failure which is spread into another object still shows. */
export function setReturnedBy(error: CallError, id: string | undefined): CallError {
  return Object.defineProperty(error, RETURNED_BY, {
    value: id,
    configurable: true,
    enumerable: true,
  });
}

/** Whether an error is a failure that the route with this id returned, with this status. */
export function isReturnedBy(error: unknown, status: unknown, id: string): boolean {
  return isCallError(error) && error.status === status &&
    (error as TrackedFailure)[RETURNED_BY] === id;
}
