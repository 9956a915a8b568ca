import { api } from "@hulla/api";
import { infiniteQuery, mutation, query, queryFilter, streamedQuery } from "@hulla/api-query";
import { batch, failed, remote } from "@hulla/api-rpc";
import type { account as Account } from "../server/account.ts";
import type { chats as Chats } from "../server/chats.ts";

const baseURL = import.meta.env.VITE_API_URL;
const a = api({ context: { baseURL, requestInit: { credentials: "include", fetch: batch() } } });
const adapters = { query, infiniteQuery, streamedQuery, mutation, queryFilter, failed };

export const account = a.router({ name: "account", routes: remote<typeof Account>(), adapters });
export const chats = a.router({ name: "chats", routes: remote<typeof Chats>(), adapters });
