/** Identifies a `CallError` of any copy of this package, whatever name a subclass gives it. */
const BRAND: unique symbol = /* @__PURE__ */ Symbol.for("@hulla/api-rpc/call-error");

/**
 * A failure that the caller is meant to see. Thrown in an endpoint, a guard or the handler's `context`,
 * it reaches the client with its status, message and data.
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
  /** The HTTP status of the answer. */
  readonly status: number;
  /** Details for the caller, sent as a result is. */
  readonly data: unknown;

  /**
   * Makes the error.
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

/** Marks a `CallError` that a client received. Its status and words were meant for this server. */
const REMOTE: unique symbol = /* @__PURE__ */ Symbol.for("@hulla/api-rpc/received");

/** The error for one that another server threw. */
export function createRemoteCallError(status: number, message: string, data: unknown): CallError {
  return Object.defineProperty(new CallError(status, message, data), REMOTE, { value: true });
}

/**
 * Sets an error that has the status apart from one that has not, so that `else` is not `never`.
 * @internal
 */
export interface StatusMatched {
  readonly "~matched"?: true;
}

/** Whether a `CallError` has a status. */
export function isCallError(error: CallError, status: number): error is CallError & StatusMatched;
/**
 * Whether an error is a `CallError`, of any copy of this package, and has `status` if that is given.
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
  // One that 2.1.0 made has only its name.
  const isInstance = BRAND in error || (error instanceof Error && error.name === "CallError");
  if (!isInstance) return false;
  const actual = (error as CallError).status;
  return isErrorStatus(actual) && (status === undefined || status === actual);
}

/** Whether an error is a `CallError` that was made in this process. */
export function isLocalCallError(error: unknown): error is CallError {
  return isCallError(error) && !(REMOTE in error);
}

/** Whether a `CallError` can have this status. */
export function isErrorStatus(status: number): boolean {
  return Number.isInteger(status) && status >= 400 && status <= 599;
}
