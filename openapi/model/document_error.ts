/**
 * A document cannot be read. The message has the file, the place in it, and the cause.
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

  /** Makes the error for a place: a file, with a line or a JSON pointer where that is known. */
  constructor(place: string, reason: string, options?: ErrorOptions) {
    super(`Cannot read ${place}: ${reason}`, options);
  }
}
