/** Checks for an `Error`, including one from another realm, such as an iframe or a `vm` context. */
export function isError(value: unknown): value is Error {
  return value instanceof Error || Object.prototype.toString.call(value) === "[object Error]";
}

/** Returns a thrown `Error` unchanged, and wraps any other value in an `Error` as its `cause`. */
export function toError(thrown: unknown): Error {
  if (isError(thrown)) return thrown;
  return new Error(typeof thrown === "string" ? thrown : "A non-Error was thrown", {
    cause: thrown,
  });
}
