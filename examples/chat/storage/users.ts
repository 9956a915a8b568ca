import { Buffer } from "node:buffer";
import { randomUUID, scryptSync, timingSafeEqual } from "node:crypto";
import { addSamples } from "./chats.ts";
import { database } from "./database.ts";

/** Gives a new session's token, unless the password is wrong. A new name gets an account. */
export function openSession(name: string, password: string): string | undefined {
  const known = database.prepare("select salt, hash from users where name = ?").get(name);
  const salt = String(known?.salt ?? randomUUID());
  const hash = scryptSync(password, salt, 32);
  if (!known) {
    database.prepare("insert into users values (?, ?, ?)").run(name, salt, hash);
    addSamples(name);
  } else if (
    !(known.hash instanceof Uint8Array && timingSafeEqual(Buffer.from(known.hash), hash))
  ) {
    return undefined;
  }
  const token = randomUUID();
  database.prepare("insert into sessions values (?, ?)").run(token, name);
  return token;
}

export function closeSession(token: unknown): void {
  database.prepare("delete from sessions where token = ?").run(String(token));
}

export function userOf(token: unknown): string | undefined {
  const session = database.prepare("select user from sessions where token = ?").get(String(token));
  return session && String(session.user);
}
