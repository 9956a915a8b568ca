import type { Serializer } from "@hulla/api-request";
import type { Target } from "../common/target.ts";
import { HTTPException } from "../common/http_exception.ts";

/** The handler's settings that the readers need. */
export interface ReadOptions {
  readonly decoder: TextDecoder;
  readonly serializer: Serializer | undefined;
}

/** Reads a call's arguments from one request format: JSON, a query or multipart. */
export type ArgumentReader = (
  request: Request,
  target: Target,
  options: ReadOptions,
) => unknown[] | Promise<unknown[]>;

/** Decodes a body, or throws a 400 if it is not valid UTF-8. */
export function decodeUTF8(bytes: Uint8Array, decoder: TextDecoder): string {
  const text = decoder.decode(bytes);
  // Invalid bytes decode to U+FFFD, so only text with that character needs the strict decoder. Always
  // using it made a call take about 3% more CPU on loopback (Deno 2.9).
  if (!text.includes("\ufffd")) return text;
  try {
    return new TextDecoder("utf-8", { fatal: true }).decode(bytes);
  } catch {
    throw new HTTPException(400, "The body is not valid UTF-8");
  }
}
