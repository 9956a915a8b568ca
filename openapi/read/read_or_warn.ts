import { DocumentError } from "../model/document_error.ts";
import type { Warn } from "../model/warnings.ts";
import type { Node } from "./node.ts";

/** Resolves to what `read` returns. If the document is broken there, it warns and resolves to `undefined`. */
export async function readOrWarn<T>(
  node: Node,
  warn: Warn,
  read: () => T,
): Promise<Awaited<T> | undefined> {
  try {
    return await read();
  } catch (error) {
    if (!(error instanceof DocumentError)) throw error;
    const text = `${error.message.replace("Cannot read ", "")}; it is ignored`;
    warn({ kind: "broken part", place: node.place, text });
    return undefined;
  }
}
