import { Buffer } from "node:buffer";
import { randomUUID, scryptSync, timingSafeEqual } from "node:crypto";
import { z } from "zod";
import { fail, served } from "@hulla/api-rpc";
import { a, signedIn } from "./api.ts";
import { endSessions, startSession } from "./cookie.ts";
import { database } from "./database.ts";

const Credentials = z.object({
  name: z.string().trim().min(1, "Give a name"),
  password: z.string().min(8, "A password has at least 8 characters"),
});

export const account = a.router({
  name: "account",
  routes: [
    a.endpoint("signIn", Credentials, ({ name, password }, ctx) => {
      if (!registerOrVerify(name, password)) return fail(401, "That is not the password");
      ctx.responseHeaders?.append("set-cookie", startSession(name));
    }),
    signedIn(
      "signOut",
      [],
      (ctx) => ctx.responseHeaders?.append("set-cookie", endSessions(ctx.user)),
    ),
  ],
  adapters: { served },
});

/** A new name is registered with its password. */
function registerOrVerify(name: string, password: string): boolean {
  const known = database().prepare("select salt, hash from users where name = ?").get(name);
  const salt = known ? String(known.salt) : randomUUID();
  const hash = scryptSync(password, salt, 32);
  if (known) return timingSafeEqual(hash, Buffer.from(String(known.hash), "hex"));
  database().prepare("insert into users values (?, ?, ?)").run(name, salt, hash.toString("hex"));
  return true;
}
