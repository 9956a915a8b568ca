import { api } from "@hulla/api";
import { endpoint, fail } from "@hulla/api-rpc";

interface ServerContext {
  /** Who is signed in. */
  user: string | null;
  /** Set only for a call that came over HTTP. */
  responseHeaders: Headers | null;
}

const context: ServerContext = { user: null, responseHeaders: null };
export const a = api({ context, methods: (ctx) => ({ endpoint: endpoint(ctx) }) });

/** Makes endpoints for whoever is signed in. Their `ctx.user` is never `null`. */
export const signedIn = a.endpoint.use((ctx) =>
  ctx.user ? { user: ctx.user } : fail(401, "Sign in first")
);
