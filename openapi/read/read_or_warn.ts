import { DocumentError, getErrorDetail } from "../model/document_error.ts";
import type { Warn } from "../model/warnings.ts";
import type { Node } from "./node.ts";

/** Resolves to the result of `read`. A `DocumentError` becomes a warning and `undefined`. */
export async function readOrWarn<T>(
  node: Node,
  warn: Warn,
  read: () => T,
): Promise<Awaited<T> | undefined> {
  try {
    return await read();
  } catch (error) {
    if (!(error instanceof DocumentError)) throw error;
    const text = `${getErrorDetail(error)}; it is ignored`;
    warn({ kind: "broken part", place: node.place, text });
    return undefined;
  }
}
