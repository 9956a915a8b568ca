import { api } from "@hulla/api";
import { endpoint, fail } from "@hulla/api-rpc";
import type { Response } from "express";

const context: { user?: string; res?: Response } = {};

export const a = api({
  context,
  methods: (ctx) => ({ endpoint: endpoint(ctx) }),
  middleware: [({ method, routerName, route }, next) => {
    const start = Date.now();
    const log = (outcome: string) =>
      console.log(`${method} ${routerName}/${route} ${outcome} ${Date.now() - start} ms`);
    const result = Promise.resolve(next());
    result.then(() => log("ok"), () => log("failed"));
    return result;
  }],
});

/** Makes endpoints for whoever is signed in. */
export const signedIn = a.endpoint.use(({ user }) => user ? { user } : fail(401, "Sign in first"));
