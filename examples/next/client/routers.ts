import { api } from "@hulla/api";
import { liveQuery, mutation, query } from "@hulla/api-query";
import { failed, remote } from "@hulla/api-rpc";
import type { account as Account } from "../server/account.ts";
import type { notes as Notes } from "../server/notes.ts";

const a = api({ context: { baseURL: "/api/rpc" } });
export const account = a.router({
  name: "account",
  routes: remote<typeof Account>(),
  adapters: { mutation },
});
export const notes = a.router({
  name: "notes",
  routes: remote<typeof Notes>(),
  adapters: { query, mutation, liveQuery, failed },
});
