const PREFIX = "Cannot read ";

/**
 * Thrown when a document cannot be loaded or is invalid. The message has the file, the position in
 * it, and the cause.
 *
 * @example
 * ```ts
 * import { DocumentError } from "@hulla/api-openapi";
 *
 * new DocumentError("api.yaml:3:1", "bad indentation").message; // "Cannot read api.yaml:3:1: bad indentation"
 * ```
 */
export class DocumentError extends Error {
  /** Identifies the error across copies of this package. */
  override readonly name = "DocumentError";

  /** Creates the error. `place` is a file name, followed by a line or a JSON pointer if known. */
  constructor(place: string, reason: string, options?: ErrorOptions) {
    super(`${PREFIX}${place}: ${reason}`, options);
  }
}

/** Returns an error's place and reason, for quoting in another message. */
export function getErrorDetail(error: DocumentError): string {
  return error.message.slice(PREFIX.length);
}
