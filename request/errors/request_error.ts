// Creates errors that identify their request without leaking the URL's query or credentials. Errors
// thrown by user code are never modified.
import { isObject } from "../type_guards.ts";
import { redactText, type RequestSummary, toSafeSummary } from "./request_summary.ts";

/**
 * Brands a detached error, and stores its {@linkcode MessageParts}. Other copies of this package
 * read it too, so neither the key nor the field names may change.
 */
const MESSAGE_PARTS: unique symbol = /* @__PURE__ */ Symbol.for("@hulla/api-request/fault");

/** The parts of an error message, which has the form `action (route "name"): state`. */
interface MessageParts {
  /** What went wrong, and the remedy if there is one. */
  readonly state: string;
  /** What failed. It defaults to the request as a whole, as in "Cannot GET /orders". */
  readonly action?: string;
  /** For an error in building the URL: the URL so far, without its query and credentials. */
  readonly url?: string;
}

type AnyErrorClass<Rest extends unknown[]> = new (message: string, ...rest: Rest) => Error;

/**
 * Creates a detached error: one thrown by code that does not know which request it is working for.
 * The code that sends the request catches it and calls {@linkcode attachRequest}.
 */
export function createDetachedError(
  parts: MessageParts,
  Class: AnyErrorClass<[]> = TypeError,
): Error {
  const error = new Class(parts.action ? `${parts.action}: ${parts.state}` : parts.state);
  return Object.defineProperty(error, MESSAGE_PARTS, { value: parts });
}

/** Returns the message parts of a detached error, or `undefined` for any other value. */
export function getMessageParts(error: unknown): MessageParts | undefined {
  return isObject(error) ? error[MESSAGE_PARTS] as MessageParts | undefined : undefined;
}

/** Creates an error that identifies the request, in its message and in a `request` property. */
export function createRequestError<Rest extends unknown[]>(
  summary: RequestSummary,
  { state, action, url = summary.url }: MessageParts,
  Class: AnyErrorClass<Rest>,
  ...rest: Rest
): Error {
  const request = toSafeSummary({ ...summary, url });
  const what = action ?? `Cannot ${request.method} ${request.url}`;
  const where = request.route === undefined ? "" : ` (route "${request.route}")`;
  return Object.assign(new Class(`${what}${where}: ${state}`, ...rest), { request });
}

/** Recreates a detached error with the request identified. Returns any other error unchanged. */
export function attachRequest(error: unknown, request: RequestSummary): unknown {
  const parts = getMessageParts(error);
  if (!parts) return error;
  return createRequestError(request, parts, (error as Error).constructor as ErrorConstructor, {
    cause: error,
  });
}

/**
 * Wraps an error from `fetch` in one that identifies the request. Runtimes put the full URL in the
 * error and its causes, so those are redacted in place.
 */
export function wrapFetchError(error: Error, request: RequestSummary): Error {
  let state = "";
  const chain = new Set([error]);
  for (const link of chain) {
    for (const key of Object.getOwnPropertyNames(link) as (keyof Error)[]) {
      const value = link[key];
      if (typeof value === "string") Reflect.set(link, key, redactText(value));
    }
    // Use the innermost message, which has the reason. The outer one is often just "fetch failed".
    state = link.message || state;
    if (isObject(link.cause)) chain.add(link.cause as unknown as Error);
  }
  return createRequestError(request, { state }, TypeError, { cause: error });
}
