import process from "node:process";
import { DatabaseSync } from "node:sqlite";

/** The app's SQLite file. */
export const database: DatabaseSync = new DatabaseSync(process.env.DATABASE ?? "chat.sqlite");

database.exec(`
  create table if not exists users (name text primary key, salt text, hash blob);
  create table if not exists sessions (token text primary key, user text);
  create table if not exists chats (id integer primary key, user text, title text, unique (user, title));
  create table if not exists turns (
    id integer primary key, chat integer, question text, reply text default '', is_whole integer,
    file_name text, file_type text, file blob
  );
`);
