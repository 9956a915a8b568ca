import { encodeKey } from "@hulla/api/adapter";
import { type CallError, isCallError } from "./call_error.ts";

/** The id of the route that returned a failure, for `failed`. It is `undefined` until a route does. */
export const RETURNED_BY: unique symbol = /* @__PURE__ */ Symbol.for("@hulla/api-rpc/returned-by");

export type TrackedFailure = CallError & { readonly [RETURNED_BY]?: string };

/** The part of a call's context that identifies its route. */
export interface RouteIdentity {
  readonly method: string;
  readonly routerName: string;
  readonly route: string;
}

/** Records that this call's route returned the error. */
export function markReturnedBy(
  error: CallError,
  { method, routerName, route }: RouteIdentity,
): CallError {
  return setReturnedBy(error, encodeKey(method, routerName, route));
}

/** The property is enumerable, so that a failure spread into another object can be detected. */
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
