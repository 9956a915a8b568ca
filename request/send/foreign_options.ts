// Other HTTP clients have options that `fetch` silently ignores: `json`, `query` and
// `searchParams`. Users may also set keys with those names for their own interceptor, resolver or
// `fetch` to read, so this only throws when no user code can have handled the option.
import type { Fetch } from "../config.ts";
import { createDetachedError } from "../errors/request_error.ts";
import { isObject } from "../type_guards.ts";
import { isBodylessMethod, type RequestPlan } from "../plan.ts";
import type { ContextWithMetadata } from "./source_metadata.ts";

/** Returns the name of the first such option in `options`, if there is one. */
export function findForeignOption(options: unknown): string | undefined {
  if (!isObject(options)) return;
  if (isOption(options.json)) return "json";
  if (isOption(options.query)) return "query";
  if (isOption(options.searchParams)) return "searchParams";
}

/** A boolean is assumed to be the user's own flag, and a function is `Request.prototype.json`. */
function isOption(value: unknown): boolean {
  return value !== undefined && typeof value !== "boolean" && typeof value !== "function";
}

/** Throws if the request has such an option and its value would be silently dropped. */
export function assertNoDroppedOption(
  target: unknown,
  plan: RequestPlan,
  ctx: ContextWithMetadata,
): void {
  const key = findForeignOption(plan.fetchOptions);
  if (
    !key || plan.sourceRequest || canContainValue(plan, key) || !isBackedByGlobalFetch(plan.fetch)
  ) {
    return;
  }
  // If a request route recorded no "~source", its source had no such option, so user code added it
  // later.
  const isModified = "~source" in ctx ? ctx["~source"] !== target : ctx.type === "request";
  if (isModified) return;
  throw createDetachedError({
    state: `fetch would drop "${key}"; use "${key === "json" ? "data" : "params"}"`,
  });
}

/**
 * Whether the request has a body or a query string that user code may have copied the option's
 * value into.
 */
function canContainValue({ method, url, params, data, body }: RequestPlan, key: string): boolean {
  if ((data ?? body) !== undefined) return true;
  const hasQuery = !!params || `${url}`.includes("?");
  return hasQuery && (key !== "json" || isBodylessMethod(method));
}

/**
 * Whether a `fetch` is the global one, possibly behind this package's wrappers, with no user code
 * in between.
 */
export function isBackedByGlobalFetch(supplied: Fetch | undefined): boolean {
  if (!supplied || supplied === globalThis.fetch) return true;
  return "~next" in supplied && isBackedByGlobalFetch(supplied["~next"] as Fetch | undefined);
}
