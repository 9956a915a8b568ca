/** Whether a value is an `Error`, of this realm or of another (a frame, a `vm` context). */
export function isError(value: unknown): value is Error {
  return value instanceof Error || Object.prototype.toString.call(value) === "[object Error]";
}

/** What was thrown, if it is an `Error`; else an `Error` with it as the `cause`. */
export function toError(thrown: unknown): Error {
  if (isError(thrown)) return thrown;
  return new Error(typeof thrown === "string" ? thrown : "A non-Error was thrown", {
    cause: thrown,
  });
}
