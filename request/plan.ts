import type { RequestCallContext, RequestConfig, RequestTarget } from "./config.ts";

/** All that a call says of its request, in one object that the steps share. */
export interface Plan extends Omit<RequestConfig, "body"> {
  /** The method to send, upper-cased. */
  method: string;
  body?: BodyInit | Request | null | undefined;
}

/** Any kind of target as a config, laid over the context's defaults but for their headers. */
export function planOf(req: RequestTarget, ctx?: Partial<RequestCallContext>): Plan {
  const plan: Record<string, unknown> = { ...ctx?.requestInit };
  plan.url =
    plan.params =
    plan.data =
    plan.body =
    plan.headers =
    plan.method =
      undefined;
  if (req instanceof URL || Object(req) !== req) plan.url = req;
  else {
    // A Request has a value for every option; only those that somebody set override the defaults.
    const blank = req instanceof Request ? new Request(req.url) : undefined;
    for (const key in req as object) {
      const value = req[key as never];
      if (value !== blank?.[key as never]) plan[key] = value;
    }
    if (blank) {
      plan.url = new URL(blank.url);
      // It also has a signal, set or not, so the default one must hold beside it.
      const shared = ctx?.requestInit?.signal;
      if (shared) plan.signal = AbortSignal.any([shared, (req as Request).signal]);
      // `bodyOf` reads the Request itself. Firefox has no `body`, hence the test of the method.
      plan.body = sendsNoBody((req as Request).method) ? undefined : req;
    }
  }
  // A procedure has no HTTP method to insist on.
  const method = ctx?.method === "call" ? plan.method ?? "get" : ctx?.method ?? plan.method;
  plan.method = `${method}`.toUpperCase();
  return plan as unknown as Plan;
}

/** Whether `data` goes into the query, rather than the body. */
export function sendsNoBody(method: string): boolean {
  return method === "GET" || method === "HEAD";
}
