import { isObject } from "./kinds.ts";

// `fetch` rejects with a TypeError for a failed connection and for a mistake alike. Only its words
// tell them apart.
const NODE_CHROMIUM_SAFARI = /^(fetch failed|terminated|failed to fetch|load failed)($|:| \()/i;
const FIREFOX_REACT_NATIVE = /^(the )?network ?(error|request|connection)/i;
const DENO = /^error (sending request|reading a body)/;

/** Whether an error is a runtime's own report of a connection that failed. */
export function isConnectionFailure(error: unknown): boolean {
  if (!isObject(error)) return false;
  const isBuns = error.code !== undefined && /^https?:/.test(`${error.path}`);
  const isHappyDoms = error.name === "NetworkError" && error.constructor.name === "DOMException";
  const hasWording = error.name === "TypeError" &&
    [NODE_CHROMIUM_SAFARI, FIREFOX_REACT_NATIVE, DENO].some((words) =>
      words.test(`${error.message}`)
    );
  return isBuns || isHappyDoms || hasWording;
}
