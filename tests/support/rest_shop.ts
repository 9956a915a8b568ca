// A router with each shape of endpoint that the REST handler maps, and its table.
import { z } from "zod";
import { CallError, fail, serverApi } from "@hulla/api-rpc";
import { openapiDocument, rest, withData } from "@hulla/api-rpc/rest";
import { ok } from "@hulla/control";

const a = serverApi<{ user: string | null }>();
const signedIn = a.endpoint.use(({ user }) => user ? { user } : fail(401, "Sign in first"));

export const User = z.object({ id: z.int(), name: z.string() }).meta({ id: "User" });
const row = (id: number, name = "Ada") => ({ id, name, passwordHash: "hush" });
/** Returns the validated arguments, without the context. */
const echo = (...args: unknown[]): unknown => args.slice(0, -1);

const Filter = z.object({
  limit: z.number().optional(),
  ids: z.array(z.int()),
  text: z.string().optional(),
  either: z.union([z.string(), z.number()]).optional(),
  flag: z.boolean().optional(),
  parent: z.int().nullable().optional(),
  range: z.object({ min: z.number() }).optional(),
});
const Photo = z.object({
  id: z.int(),
  photo: z.file(),
  rank: z.int().optional(),
  tags: z.array(z.string()).optional(),
  meta: z.object({ by: z.object({ id: z.int() }) }).optional(),
});

export const shop = a.router({
  name: "shop",
  routes: [
    a.endpoint.output(User).get(
      "byId",
      z.int(),
      (id) => id === 8 ? fail(404, "No such user", { id, passwordHash: "hush" }) : row(id),
    ),
    signedIn.get("me", [], ({ user }) => user),
    a.endpoint.get("search", [z.string(), z.int().optional()], echo),
    a.endpoint.get("list", Filter, echo),
    a.endpoint.get("tag", z.string(), echo, { cache: "max-age=60" }),
    signedIn.output(User)(
      "create",
      z.strictObject({ name: z.string().min(1) }),
      ({ name }) => name === "ada" ? fail(409, "Taken") : row(1, name),
    ),
    a.endpoint("rename", [z.int(), z.object({ name: z.string() })], echo),
    a.endpoint(
      "prefer",
      z.object({ id: z.int(), notify: z.boolean().optional(), prefs: z.object({}) }),
      echo,
    ),
    signedIn("remove", z.int(), () => {}),
    signedIn("purge", z.object({ older: z.int().optional() }), echo),
    a.endpoint("ping", [], () => {}),
    a.endpoint("odd", z.enum(["crash", "result", "thrown"]), (kind) => {
      if (kind === "thrown") throw new CallError(402, "Pay first", { passwordHash: "hush" });
      return kind === "result" ? ok(1) : Promise.reject(new Error("hush"));
    }),
    signedIn("upload", Photo, async ({ photo, ...others }) => ({
      ...others,
      photo: [photo.name, photo.type, await photo.text()],
    }), { files: true, maxBytes: 5000 }),
    a.endpoint.output(z.file()).get(
      "download",
      z.int(),
      () => new File(["tea"], "a.png", { type: "image/png" }),
      {
        files: true,
      },
    ),
    a.endpoint.output(User).stream("feed", z.boolean(), async function* (fails) {
      yield row(1);
      if (fails) return fail(410, "Gone");
    }),
  ],
});

export const routes = [rest(shop, {
  "GET /users/:id": {
    to: "byId",
    failures: { 404: withData("No such user", z.object({ id: z.int() })) },
  },
  "GET /users/me": { to: "me" },
  "GET /search?q&page": { to: "search", summary: "Find users" },
  "GET /users": { to: "list" },
  "GET /tags/:name": { to: "tag" },
  "POST /users": { to: "create", status: 201, failures: { 409: "That name is taken" } },
  "PATCH /users/:id": { to: "rename" },
  "PUT /users/:id?notify": { to: "prefer" },
  "DELETE /users/:id": { to: "remove", status: 204 },
  "DELETE /users": { to: "purge" },
  "POST /ping": { to: "ping" },
  "POST /odd/:kind": { to: "odd" },
  "POST /users/:id/photo": { to: "upload" },
  "GET /users/:id/photo": { to: "download" },
  "GET /feed?fails": { to: "feed", failures: { 410: "The feed has ended" } },
}, { guardFailures: { 401: "Sign in first", 429: "Slow down" } })];

export const document = openapiDocument({
  routes,
  info: { title: "Shop <b>", version: "1" },
  servers: [{ url: "/v1" }],
  securitySchemes: { bearer: { type: "http", scheme: "bearer" } },
});
