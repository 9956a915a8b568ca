import { type CallError, isCallError } from "../errors/call_error.ts";
import { assertNotSpreadFailure } from "./fail.ts";
import { isError, isResponse } from "../wire/kinds.ts";

/**
 * What a guard may return for a yes.
 * @internal
 */
export type GuardAdditions = Record<string, unknown> | (object & NotErrorLike);

/**
 * Rules out an `Err`, an `Error` and a `Response`, and a promise, which might hold one. Each of the three
 * is known by two members, so that a context may still have either of them.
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
 * What a guard may return for a no.
 * @internal
 */
export type AnyFailure = { readonly "~failure": unknown } | CallError;

/**
 * What a guard, or the handler's `context`, has given to lay over the context. Whatever reads as a no
 * throws, so that it lets nobody in.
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
  // By name, for a `CallError` that was spread.
  if (isError(value) || Reflect.get(value, "name") === "CallError") return "an Error";
  if (isResponse(value)) return "a Response";
  return isErr(value) ? "an Err" : undefined;
}

/** By shape, so that it holds for any copy of @hulla/control, a plain form, and neverthrow. */
function isErr(value: { ok?: unknown; isErr?: unknown }): boolean {
  if (typeof value.isErr === "function") return !!value.isErr();
  return value.ok === false && "tag" in value && "error" in value;
}
