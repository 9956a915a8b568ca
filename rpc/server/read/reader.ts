import type { Serializer } from "@hulla/api-request";
import type { Target } from "../common/target.ts";
import { HTTPException } from "../common/http_exception.ts";

/** What the readers of a call need of the handler. */
export interface ReadOptions {
  readonly decoder: TextDecoder;
  readonly serializer: Serializer | undefined;
}

/** Reads the arguments of a call that has come in one form. */
export type ArgumentReader = (
  request: Request,
  target: Target,
  options: ReadOptions,
) => unknown[] | Promise<unknown[]>;

/** A body's text. It refuses what is not UTF-8. */
export function decodeUTF8(bytes: Uint8Array, decoder: TextDecoder): string {
  const text = decoder.decode(bytes);
  // A strict decoder is slower, and needed only to tell whether this character was really sent.
  if (!text.includes("\ufffd")) return text;
  try {
    return new TextDecoder("utf-8", { fatal: true }).decode(bytes);
  } catch {
    throw new HTTPException(400, "The body is not valid UTF-8");
  }
}
