// An unfilled template or another HTTP client's option in a source is fine if the user's
// interceptor or resolver handles it. So the route only records these in the call's context, and
// they are checked when the request is sent.
import type { RequestCallContext } from "../config.ts";
import { expandTemplate } from "../url/template.ts";

/** A call's context, with the metadata that its route recorded about the source. */
export interface ContextWithMetadata extends RequestCallContext {
  readonly type?: string;
  /** Set if the source is a URL template and the call passed no params. */
  readonly "~unfilled"?: boolean;
  /**
   * The URL or config that the route's source produced. Set only if it, or the defaults, have another
   * HTTP client's option, such as ky's `json`. It shows whether user code replaced the config since.
   */
  readonly "~source"?: unknown;
}

/** Throws if the call passed no params for its template and `url` still has a path parameter. */
export function assertTemplateFilled(url: unknown, ctx: ContextWithMetadata): void {
  // Expanding with no params throws the usual error for the first missing one.
  if (ctx["~unfilled"]) expandTemplate(`${url}`, {});
}
