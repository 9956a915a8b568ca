// Tells what an app's function has returned, whichever realm or copy of a package made it.

/** The name in `[object Map]`. */
export function getTypeTag(value: unknown): string {
  return Object.prototype.toString.call(value).slice("[object ".length, -1);
}

export function isError(value: unknown): value is Error {
  return value instanceof Error || Object.prototype.toString.call(value) === "[object Error]";
}

/** Hosts replace the global class with their own, so this goes by shape. */
export function isResponse(value: object): boolean {
  return "bodyUsed" in value && "redirected" in value;
}

/** A Result, as far as this package reads one. */
export interface AnyResult {
  readonly ok: boolean;
  readonly value?: unknown;
  readonly error?: unknown;
}

/** By shape, as `safe` does it. */
export function isResult(value: unknown): value is AnyResult {
  const { ok, pair } = Object(value);
  return typeof ok === "boolean" && typeof pair === "function";
}
