/** Identifies a `CallError` from any copy of this package, even if a subclass changes its `name`. */
const BRAND: unique symbol = /* @__PURE__ */ Symbol.for("@hulla/api-rpc/call-error");

/**
 * An error that is safe to show to the caller. When an endpoint, a guard or the handler's `context`
 * throws one, the client receives its status, message and data.
 *
 * @example
 * ```ts
 * import { CallError } from "@hulla/api-rpc";
 *
 * new CallError(409, "That name is taken", { field: "name" }).status; // 409
 * ```
 */
export class CallError extends Error {
  /** Identifies the error across copies of this package. */
  override readonly name = "CallError";
  /** The HTTP status of the response. */
  readonly status: number;
  /** Details for the caller, serialized like a result. */
  readonly data: unknown;

  /**
   * Creates the error.
   *
   * @throws {RangeError} If `status` is not from 400 to 599.
   */
  constructor(status: number, message: string, data?: unknown) {
    if (!isErrorStatus(status)) {
      throw new RangeError(`Cannot make a CallError with the status ${status}: give 400 to 599`);
    }
    super(message);
    this.status = status;
    this.data = data;
    Object.defineProperty(this, BRAND, { value: true });
  }
}

/** Marks a `CallError` received from another server, whose message must not be forwarded to our callers. */
const REMOTE: unique symbol = /* @__PURE__ */ Symbol.for("@hulla/api-rpc/received");

/** Creates the client-side `CallError` for an error response. */
export function createRemoteCallError(status: number, message: string, data: unknown): CallError {
  return Object.defineProperty(new CallError(status, message, data), REMOTE, { value: true });
}

/**
 * A brand for the narrowed type. Without it, a `CallError` would be `never` in the `else` branch.
 * @internal
 */
export interface StatusMatched {
  readonly "~matched"?: true;
}

/** Checks whether a `CallError` has the given status. */
export function isCallError(error: CallError, status: number): error is CallError & StatusMatched;
/**
 * Checks whether an error is a `CallError`, optionally with the given status. Unlike `instanceof`, it
 * works across copies of this package.
 *
 * @example
 * ```ts
 * import { CallError, isCallError } from "@hulla/api-rpc";
 *
 * isCallError(new CallError(401, "Sign in first"), 401); // true
 * ```
 */
export function isCallError(error: unknown, status?: number): error is CallError;
export function isCallError(error: unknown, status?: number): boolean {
  if (typeof error !== "object" || error === null) return false;
  // A `CallError` from version 2.1.0 has no brand, only its name.
  const isInstance = BRAND in error || (error instanceof Error && error.name === "CallError");
  if (!isInstance) return false;
  const actual = (error as CallError).status;
  return isErrorStatus(actual) && (status === undefined || status === actual);
}

/** Whether an error is a `CallError` that was created locally, not received from another server. */
export function isLocalCallError(error: unknown): error is CallError {
  return isCallError(error) && !(REMOTE in error);
}

/** Whether a status is an integer from 400 to 599. */
export function isErrorStatus(status: number): boolean {
  return Number.isInteger(status) && status >= 400 && status <= 599;
}
