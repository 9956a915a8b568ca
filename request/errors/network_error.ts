import { isObject } from "../type_guards.ts";

// `fetch` rejects with a TypeError both for a network error and for invalid arguments. Only the
// message distinguishes them.
const NODE_CHROMIUM_SAFARI = /^(fetch failed|terminated|failed to fetch|load failed)($|:| \()/i;
const FIREFOX_REACT_NATIVE = /^(the )?network ?(error|request|connection)/i;
const DENO = /^error (sending request|reading a body)/;

/** Each runtime's exact messages. Safari 16 and earlier use the operating system's. */
const EXACT_MESSAGES = [
  "fetch failed", // Node
  "terminated",
  "Failed to fetch", // Chromium
  "network error",
  "NetworkError when attempting to fetch resource.", // Firefox
  "Network request failed", // React Native
  "Network request timed out",
  "Load failed", // Safari
  "The network connection was lost.",
  "The Internet connection appears to be offline.",
  "Could not connect to the server.",
  "A server with the specified hostname could not be found.",
];
const EXACT_DENO = /^error (sending request (for url \(|from )|reading a body from connection)/;

function hasExactMessage({ message }: { message?: unknown }): boolean {
  // Error trackers append the host, as in "Failed to fetch (shop.example)".
  const withoutHost = `${message}`.replace(/ \([\w-]+([.:][\w-]+)+\)$/, "");
  return EXACT_MESSAGES.includes(withoutHost) || EXACT_DENO.test(withoutHost);
}

/** Whether an error is one that the runtime's `fetch` throws for a failed connection. */
export function isConnectionError(error: unknown): boolean {
  if (!isObject(error)) return false;
  // Check the constructor, not `name`: a user's subclass inherits `name` and can have any message.
  const className = error.constructor?.name;
  const isBunError = "errno" in error && /^https?:/.test(`${error.path}`);
  const isHappyDomError = className === "DOMException" && error.name === "NetworkError";
  const hasKnownMessage = className === "TypeError" &&
    (hasExactMessage(error) ||
      [NODE_CHROMIUM_SAFARI, FIREFOX_REACT_NATIVE, DENO].some((pattern) =>
        pattern.test(`${error.message}`)
      ));
  return isBunError || isHappyDomError || hasKnownMessage;
}

/**
 * Whether a request failed because the connection was refused or dropped. Returns `false` for an
 * `HTTPError`, a timeout, an abort, or a programming error such as an invalid URL.
 *
 * @example
 * ```ts
 * import { isNetworkError, resolve } from "@hulla/api-request";
 *
 * await resolve("not-a-url!x", { method: "get" }).catch(isNetworkError); // false
 * ```
 */
export function isNetworkError(error: unknown): boolean {
  // A route wraps the runtime's error, and keeps it as `cause`.
  const original = isObject(error) && error.request && error.cause ? error.cause : error;
  return (isConnectionError(original) || isNetworkErrorSubclass(original)) &&
    !isNodeValidationError((original as Error).cause);
}

/**
 * A polyfill or a wrapper may rethrow the runtime's message in a subclass of `TypeError`. Only an
 * exact message counts, because a user's own subclass may start with the same words.
 */
function isNetworkErrorSubclass(error: unknown): boolean {
  const isTypeError = error instanceof TypeError || (isObject(error) && error.name === "TypeError");
  return isTypeError && hasExactMessage(error);
}

/** Node also reports "fetch failed" for an invalid request that it never sent. */
function isNodeValidationError(cause: unknown): boolean {
  if (!isObject(cause)) return false;
  return cause.code === "UND_ERR_INVALID_ARG" || cause.message === "unknown scheme" ||
    cause.message === "bad port";
}
