import { z } from "zod";
import { api } from "@hulla/api";
import type { RequestDefaults } from "@hulla/api-request";
import { fail, failed, remote, serve, type ServeConfig, served } from "@hulla/api-rpc";
import { host } from "./host.ts";
import type { Owner } from "./server.ts";
import { onServer as a, users } from "./users.ts";

const signedIn = a.endpoint.use((ctx) => ctx.user ? { user: ctx.user } : fail(401, "Sign in"));

/** A value with each file in it as its name, its type and its bytes. */
export async function described(value: unknown): Promise<unknown> {
  if (value instanceof Blob) {
    const bytes = [...new Uint8Array(await value.arrayBuffer())];
    return { name: value instanceof File ? value.name || "" : null, type: value.type, bytes };
  }
  if (typeof value !== "object" || value === null || value instanceof Date) return value;
  if (value instanceof Map || value instanceof Set) return { items: await described([...value]) };
  if (Array.isArray(value)) return await Promise.all(value.map(described));
  return Object.fromEntries(await described(Object.entries(value)) as []);
}

/** A served router with reads and files. */
export const shelf = a.router({
  name: "shelf",
  routes: [
    a.endpoint.get("echo", [z.unknown(), z.unknown()], (first, second) => ({ first, second })),
    a.endpoint.get("plans", [], () => ["free"], { cache: "public, max-age=60" }),
    signedIn.get("me", [], (ctx) => ctx.user, { cache: "max-age=60" }),
    a.endpoint("describe", z.unknown(), described, { files: true }),
    a.endpoint("mirror", z.instanceof(Blob), (file) => file, { files: true }),
    signedIn("size", z.instanceof(Blob), (file) => file.size, { files: true }),
    a.endpoint.get(
      "download",
      z.string(),
      (name) => new File(["tea"], name, { type: "image/png", lastModified: 5 }),
      { files: true },
    ),
  ],
  adapters: { served },
});

/** The handler of `shelf` and `users`, whose user is the header `x-user`. */
export function shelfHandler(config: Partial<ServeConfig> = {}) {
  const context = ({ headers }: Request) => ({ user: headers.get("x-user") });
  return serve({ prefix: "/rpc", routers: [shelf, users], context, ...config } as ServeConfig);
}

/** Serves that on loopback, and gives clients, and the method and the path of each request that comes. */
export async function startShelf(
  test: Owner,
  config: Partial<ServeConfig> = {},
  requestInit: RequestDefaults = {},
) {
  const handler = shelfHandler(config);
  const requests: string[] = [];
  const origin = await host(test, (request) => {
    requests.push(`${request.method} ${new URL(request.url).pathname}`);
    return handler(request);
  });
  const baseURL = `${origin}/rpc`;
  const b = api({
    context: { baseURL, requestInit: { serializer: config.serializer, ...requestInit } },
  });
  return {
    baseURL,
    requests,
    shelf: b.router({ name: "shelf", routes: remote<typeof shelf>(), adapters: { failed } }),
    users: b.router({ name: "users", routes: remote<typeof users>(), adapters: { failed } }),
  };
}
