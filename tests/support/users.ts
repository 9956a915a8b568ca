import { z } from "zod";
import { api } from "@hulla/api";
import { query } from "@hulla/api-query";
import { CallError, endpoint, fail, served } from "@hulla/api-rpc";
import { err, ok } from "@hulla/control";
import { safe } from "@hulla/control/adapter";

export const onServer = api({
  context: { user: null as string | null },
  methods: (ctx) => ({ endpoint: endpoint(ctx) }),
});
const signedIn = onServer.endpoint.use((ctx) => {
  if (!ctx.user) throw new CallError(401, "Sign in first", { at: "/login" });
  return { user: ctx.user };
});

/** A served router with one endpoint of each kind. */
export const users = onServer.router({
  name: "users",
  routes: [
    onServer.endpoint("byId", z.string(), (id) => ({ id })),
    onServer.endpoint("echo", [z.unknown(), z.unknown()], (first, second) => ({ first, second })),
    onServer.endpoint("nothing", [], () => {}),
    onServer.endpoint("tags", z.array(z.string("Not text")), (tags) => tags.length),
    onServer.endpoint(
      "claim",
      z.string(),
      (name) => name === "ada" ? err({ name }, "taken") : ok(name, "claimed"),
    ),
    onServer.endpoint(
      "reserve",
      z.string(),
      (name) => name === "ada" ? fail(409, "Taken", { name }) : name,
    ),
    signedIn(
      "rename",
      [z.string(), z.object({ name: z.string().min(1, "Empty") })],
      (id, { name }, ctx) => [id, name, ctx.user],
    ),
    signedIn("me", [], (ctx) => ctx.user),
  ],
  adapters: { served, query, safe },
});

/** A POST of JSON. */
export function post(body: BodyInit, headers: Record<string, string> = {}): RequestInit {
  return { method: "POST", body, headers: { "content-type": "application/json", ...headers } };
}
