import { randomUUID } from "node:crypto";
import { cookies } from "next/headers";
import { database } from "./database.ts";

/** Starts a session, and gives the `Set-Cookie` header for it. */
export function startSession(user: string): string {
  const token = randomUUID();
  database().prepare("insert into sessions values (?, ?)").run(token, user);
  return `session=${token}; Path=/; HttpOnly; SameSite=Lax`;
}

/** Ends a user's sessions, and gives the `Set-Cookie` header that removes the cookie. */
export function endSessions(user: string): string {
  database().prepare("delete from sessions where user = ?").run(user);
  return "session=; Path=/; Max-Age=0";
}

/** Who the request's cookie says is signed in: in a route, a server component or an action. */
export async function currentUser(): Promise<string | null> {
  const token = (await cookies()).get("session")?.value ?? "";
  const session = database().prepare("select user from sessions where token = ?").get(token);
  return session ? String(session.user) : null;
}
