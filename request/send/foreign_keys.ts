// Other clients have options that `fetch` drops. An app may have keys of the same names for its own
// code to read, so one is refused only where nothing can have taken it up.
import type { Fetch } from "../config.ts";
import { fault } from "../errors/fault.ts";
import { isObject } from "../kinds.ts";
import { type Plan, sendsNoBody } from "../plan.ts";
import type { NotedContext } from "./source_notes.ts";

/** The name of another client's option, if `options` hold one. */
export function foreignKeyIn(options: unknown): string | undefined {
  if (!isObject(options)) return;
  if (isOption(options.json)) return "json";
  if (isOption(options.query)) return "query";
  if (isOption(options.searchParams)) return "searchParams";
}

/** A boolean is a flag of the app's, and a function is a `Request`'s own `json`. */
function isOption(value: unknown): boolean {
  return value !== undefined && typeof value !== "boolean" && typeof value !== "function";
}

/** Throws if `target` has such an option, and its value would be lost. */
export function refuseLostKey(target: unknown, plan: Plan, ctx: NotedContext): void {
  const key = foreignKeyIn(plan.passedOn);
  if (!key || plan.sourceRequest || mayHoldIt(plan, key) || !leadsToPlatform(plan.fetch)) return;
  // A request route with no note had no such key in its source, so the app has added it since.
  const isRemade = "~source" in ctx ? ctx["~source"] !== target : ctx.type === "request";
  if (isRemade) return;
  throw fault({ state: `fetch would drop "${key}"; use "${key === "json" ? "data" : "params"}"` });
}

/** Whether a request has a place where the app may have put that option's value. */
function mayHoldIt({ method, url, params, data, body }: Plan, key: string): boolean {
  if ((data ?? body) !== undefined) return true;
  const hasQuery = !!params || `${url}`.includes("?");
  return hasQuery && (key !== "json" || sendsNoBody(method));
}

/** Whether none of the app's code stands between a call and the platform's `fetch`. */
export function leadsToPlatform(given: Fetch | undefined): boolean {
  if (!given || given === globalThis.fetch) return true;
  return "~next" in given && leadsToPlatform(given["~next"] as Fetch | undefined);
}
