import { api } from "@hulla/api";
import { endpoint, fail } from "@hulla/api-rpc";
import type { Response } from "express";

const context: { user?: string; res?: Response } = {};

export const a = api({
  context,
  methods: (ctx) => ({ endpoint: endpoint(ctx) }),
  middleware: [async ({ method, routerName, route }, next) => {
    const start = Date.now();
    try {
      return await next();
    } finally {
      console.log(`${method} ${routerName}/${route} ${Date.now() - start} ms`);
    }
  }],
});

/** Makes endpoints for whoever is signed in. */
export const signedIn = a.endpoint.use(({ user }) => user ? { user } : fail(401, "Sign in first"));
