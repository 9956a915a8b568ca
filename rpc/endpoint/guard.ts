import { type CallError, isCallError } from "../errors/call_error.ts";
import { assertNotSpreadFailure } from "./fail.ts";
import { isError, isResponse } from "../wire/type_guards.ts";

/**
 * What a guard may return to allow the call: an object to merge into the context.
 * @internal
 */
export type GuardAdditions = Record<string, unknown> | (object & NotErrorLike);

/**
 * Excludes an `Err`, an `Error`, a `Response`, and a promise that might resolve to one. Each is
 * recognised by a pair of members, so a context may still have a lone `error` or `message` key.
 * @internal
 */
export type NotErrorLike =
  & ({ readonly isErr?: UseFailMessage } | { readonly error?: UseFailMessage })
  & ({ readonly stack?: UseFailMessage } | { readonly message?: UseFailMessage })
  & ({ readonly bodyUsed?: UseFailMessage } | { readonly redirected?: UseFailMessage })
  & { readonly then?: UseFailMessage };

/** @internal */
export type UseFailMessage = "To refuse a call, return fail(status, message)";

/**
 * What a guard may return to reject the call.
 * @internal
 */
export type AnyFailure = { readonly "~failure": unknown } | CallError;

/**
 * Returns the context additions from a guard or the handler's `context`. It fails closed: any value that
 * looks like a denial, such as `false` or an `Err`, throws.
 */
export function checkGuardResult(returned: unknown, source: string): object | undefined {
  if (returned === undefined) return undefined;
  if (isCallError(returned)) throw returned;
  assertNotSpreadFailure(returned);
  const invalid = describeInvalidResult(returned);
  if (invalid === undefined) return returned as object;
  throw new TypeError(
    `Cannot let the call in: ${source} returned ${invalid}; to refuse, return fail(status, message), and to pass, an object or nothing`,
    { cause: returned },
  );
}

function describeInvalidResult(value: unknown): string | undefined {
  if (value === null) return "null";
  if (typeof value !== "object" && typeof value !== "function") return `a ${typeof value}`;
  // The name catches a `CallError` that was spread into a plain object.
  if (isError(value) || Reflect.get(value, "name") === "CallError") return "an Error";
  if (isResponse(value)) return "a Response";
  return isErr(value) ? "an Err" : undefined;
}

/** Checks the shape, to cover any copy of @hulla/control, a serialized `Err`, and neverthrow's. */
function isErr(value: { ok?: unknown; isErr?: unknown }): boolean {
  if (typeof value.isErr === "function") return !!value.isErr();
  return value.ok === false && "tag" in value && "error" in value;
}
