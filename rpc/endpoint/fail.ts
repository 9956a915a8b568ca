import { CallError, isLocalCallError } from "../errors/call_error.ts";
import {
  markReturnedBy,
  RETURNED_BY,
  type RouteIdentity,
  setReturnedBy,
  type TrackedFailure,
} from "../errors/returned_by.ts";

/**
 * The return type of {@linkcode fail}. At run time it is a `CallError`, but the type hides those members:
 * otherwise TypeScript would merge it into a return branch such as `{ message: string }`.
 */
export interface Failure<Status extends number, Data> {
  /** Type-level only: the failure's status and data. */
  readonly "~failure": { readonly status: Status; readonly data: Data };
}

/**
 * The status and the data of each {@linkcode Failure} among the results `R`.
 * @internal
 */
export type ExtractFailures<R> = 0 extends 1 & R ? never
  : R extends { "~failure": unknown } ? R["~failure"]
  : never;

/** Tells core's `output` to let a failure through, instead of validating it as a result. */
const FAILURE: unique symbol = /* @__PURE__ */ Symbol.for("@hulla/api/failure");

/**
 * Creates a failure for an endpoint or a guard to return. The call then rejects with it, as a
 * `CallError`, and the adapter `failed` narrows the error to its type.
 *
 * @example
 * ```ts
 * import { fail, failed, serverApi } from "@hulla/api-rpc";
 * import { z } from "zod";
 *
 * const a = serverApi();
 * const claim = (name: string) => name === "ada" ? fail(409, "Taken", { tryInstead: "ada2" }) : name;
 * const users = a.router({ name: "users", routes: [a.endpoint("claim", z.string(), claim)], adapters: { failed } });
 *
 * const error = await users.call("claim", "ada").catch((error) => error);
 * users.failed.call("claim", error, 409) && error.data.tryInstead; // "ada2"
 * ```
 *
 * @throws {RangeError} If `status` is not from 400 to 599.
 */
export function fail<Status extends number, Data = undefined>(
  status: Status,
  message: string,
  data?: Data,
): Failure<Status, NoInfer<Data>>;
export function fail(status: number, message: string, data?: unknown): unknown {
  // Not enumerable: a copy of its fields is ordinary data, which `output` must validate.
  const error = Object.defineProperty(new CallError(status, message, data), FAILURE, {
    value: true,
  });
  return setReturnedBy(error, undefined);
}

/** Turns a `CallError` that an endpoint or a guard returned into the error that the call rejects with. */
export function toReturnedFailure(error: CallError, call: RouteIdentity): CallError {
  return isTrackedFailure(error) ? markReturnedBy(copyError(error), call) : error;
}

/** Turns a thrown error into the one that the call rejects with. `failed` must be false for it. */
export function toThrownError(error: unknown): unknown {
  const wasReturned = isTrackedFailure(error) && error[RETURNED_BY] !== undefined;
  return wasReturned ? setReturnedBy(copyError(error), undefined) : error;
}

function isTrackedFailure(error: unknown): error is TrackedFailure {
  return isLocalCallError(error) && RETURNED_BY in error;
}

/**
 * A failure may be a constant that routes share, so a call rejects with a copy. The copy lacks `FAILURE`:
 * once caught, it is an ordinary error, as it is in a remote client.
 */
function copyError(error: CallError): CallError {
  return Object.assign(new CallError(error.status, error.message), error, { stack: error.stack });
}

/** Throws for an object that a failure was spread into, as in `{ ...requireUser(ctx), db }`. */
export function assertNotSpreadFailure(returned: unknown): void {
  if (typeof returned !== "object" || returned === null || !(RETURNED_BY in returned)) return;
  throw new TypeError(
    "Cannot finish the call: a failure was spread into another object; return what fail() gives as it is",
  );
}
