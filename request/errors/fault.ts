// Names the request in an error, and keeps the URL's secrets out of it. An error that the app's own
// code threw is never touched.
import { isObject } from "../kinds.ts";
import { redact, type RequestSummary, safeToLog } from "./request_summary.ts";

/** Marks an error of this package that does not name its route yet, and holds its {@linkcode Fault}. */
const FAULT: unique symbol = /* @__PURE__ */ Symbol.for("@hulla/api-request/fault");

/** The parts of a message, between which the route's name will go. */
interface Fault {
  readonly state: string;
  /** What failed, if it is not the request as a whole. */
  readonly action?: string;
  /** The url as far as it got, without its secrets, for a fault in making it. */
  readonly url?: string;
}

type ErrorClass<Rest extends unknown[]> = new (message: string, ...rest: Rest) => Error;

/** Makes an error where the request is not in reach. Whoever sends that request will name it. */
export function fault(parts: Fault, Class: ErrorClass<[]> = TypeError): Error {
  const error = new Class(parts.action ? `${parts.action}: ${parts.state}` : parts.state);
  return Object.defineProperty(error, FAULT, { value: parts });
}

/** What {@linkcode fault} made an error of, if it did. */
export function faultOf(error: unknown): Fault | undefined {
  return isObject(error) ? error[FAULT] as Fault | undefined : undefined;
}

/** Makes an error whose message names the request and then the state, and which has `request`. */
export function failure<Rest extends unknown[]>(
  summary: RequestSummary,
  { state, action, url = summary.url }: Fault,
  Class: ErrorClass<Rest>,
  ...rest: Rest
): Error {
  const request = safeToLog({ ...summary, url });
  const what = action ?? `Cannot ${request.method} ${request.url}`;
  const where = request.route === undefined ? "" : ` (route "${request.route}")`;
  return Object.assign(new Class(`${what}${where}: ${state}`, ...rest), { request });
}

/** A {@linkcode fault} again, with the request named. Any other error is given back as it is. */
export function explainFault(error: unknown, request: RequestSummary): unknown {
  const parts = faultOf(error);
  if (!parts) return error;
  return failure(request, parts, (error as Error).constructor as ErrorConstructor, {
    cause: error,
  });
}

/** An error of `fetch` with the request named. Runtimes put the whole URL in it and in its causes. */
export function explainFetchError(error: Error, request: RequestSummary): Error {
  let state = "";
  const chain = new Set([error]);
  for (const link of chain) {
    for (const key of Object.getOwnPropertyNames(link) as (keyof Error)[]) {
      const value = link[key];
      if (typeof value === "string") Reflect.set(link, key, redact(value));
    }
    // The innermost message is the one that says why: "fetch failed" does not.
    state = link.message || state;
    if (isObject(link.cause)) chain.add(link.cause as unknown as Error);
  }
  return failure(request, { state }, TypeError, { cause: error });
}
