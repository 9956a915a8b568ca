// Some mistakes in a source are none if the app's interceptor or resolver goes on to deal with them. So
// the route only notes them in the call's context, and they are refused when the request is sent.
import type { RequestCallContext } from "../config.ts";
import { expand } from "../url/template.ts";

/** A call's context, with what its route has noted of its source. */
export interface NotedContext extends RequestCallContext {
  readonly type?: string;
  /** The source is a template, and the call gave it no values. */
  readonly "~unfilled"?: boolean;
  /** What the source gave, where that or the defaults have another client's option. */
  readonly "~source"?: unknown;
}

/** Throws if `url` is the route's template, which nobody has filled. */
export function refuseUnfilled(url: unknown, ctx: NotedContext): void {
  if (ctx["~unfilled"]) expand(`${url}`, {});
}
