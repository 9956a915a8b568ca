// Type checks for values that user code returns. They work across realms and copies of a package.

/** Returns the built-in type tag, such as "Map" from `[object Map]`. */
export function getTypeTag(value: unknown): string {
  return Object.prototype.toString.call(value).slice("[object ".length, -1);
}

export function isError(value: unknown): value is Error {
  return value instanceof Error || getTypeTag(value) === "Error";
}

/** Checks by shape, because some server adapters replace the global `Response` class. */
export function isResponse(value: object): boolean {
  return "bodyUsed" in value && "redirected" in value;
}

/** The members of a `Result` from @hulla/control that this package reads. */
export interface AnyResult {
  readonly ok: boolean;
  readonly value?: unknown;
  readonly error?: unknown;
}

/** Checks by shape, as the `safe` adapter in @hulla/control does. */
export function isResult(value: unknown): value is AnyResult {
  const { ok, pair } = (value ?? {}) as { ok?: unknown; pair?: unknown };
  return typeof ok === "boolean" && typeof pair === "function";
}
