// Some mistakes in a source are none if the app's interceptor or resolver goes on to deal with them. So
// the route only notes them in the call's context, and they are refused when the request is sent.
import type { RequestCallContext, Sendable } from "../config.ts";
import type { Plan } from "../plan.ts";
import { expand } from "../url/template.ts";
import { foreignKeyIn, refuseForeignKey } from "./foreign_keys.ts";

/** A call's context, with what its route has noted of its source. */
export interface NotedContext extends RequestCallContext {
  readonly type?: string;
  /** The source is a template, and the call gave it no values. */
  "~unfilled"?: boolean;
  /** Where there is another client's option: whether a target is what the source gave. */
  "~isAsWritten"?: (target: unknown) => boolean;
}

/** Throws if `url` is the route's template, which nobody has filled. */
export function refuseUnfilled(url: unknown, ctx: NotedContext): void {
  if (ctx["~unfilled"]) expand(`${url}`, {});
}

/** Throws for what the source got wrong, and none of the app's code has dealt with since. */
export function refuseMistakes(target: Sendable, plan: Plan, ctx: NotedContext): void {
  if (!plan.params) refuseUnfilled(plan.url, ctx);
  if (!foreignKeyIn(plan.passedOn)) return;
  // A request route with no note had no such key in its source. Of other callers nothing is known.
  const isLost = ctx["~isAsWritten"]?.(target) ?? (ctx.type !== "request" && isBare(plan));
  if (isLost) refuseForeignKey(plan.passedOn, plan.fetch);
}

/** Whether a request has no place where such an option's value could have gone. */
export function isBare(
  { url, params, data, body }: Pick<Plan, "url" | "params" | "data" | "body">,
): boolean {
  return (params ?? data ?? body) === undefined && !`${url}`.includes("?");
}
