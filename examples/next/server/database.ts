import "server-only";
import process from "node:process";
import { DatabaseSync } from "node:sqlite";

let opened: DatabaseSync | undefined;

/** The app's SQLite file, opened at its first use. */
export function database(): DatabaseSync {
  if (opened) return opened;
  opened = new DatabaseSync(process.env.DATABASE ?? "notes.sqlite");
  opened.exec(`
    create table if not exists users (name text primary key, salt text, hash text);
    create table if not exists sessions (token text primary key, user text);
    create table if not exists notes (id integer primary key, user text, title text, unique (user, title));
  `);
  return opened;
}
