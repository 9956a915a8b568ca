import { setTimeout as sleep } from "node:timers/promises";
import { z } from "zod";
import { query } from "@hulla/api-query";
import { fail, served } from "@hulla/api-rpc";
import { err, ok } from "@hulla/control";
import { a, signedIn } from "./api.ts";
import { database } from "./database.ts";

const Draft = z.object({ title: z.string().trim().min(1, "Give it a title") });

export const notes = a.router({
  name: "notes",
  routes: [
    signedIn("list", [], (ctx) => {
      const rows = database().prepare("select id, title from notes where user = ? order by id").all(
        ctx.user,
      );
      return rows.map(({ id, title }) => ({ id: Number(id), title: String(title) }));
    }),
    signedIn("add", Draft, ({ title }, ctx) => {
      const { changes } = database().prepare(
        "insert or ignore into notes (user, title) values (?, ?)",
      ).run(ctx.user, title);
      if (!changes) return fail(409, "You have that note already", { field: "title" });
    }),
    // Tells an open page how many notes there are, whichever tab has changed them.
    signedIn.stream("count", [], async function* ({ user, signal }) {
      const counting = database().prepare("select count(*) as count from notes where user = ?");
      for (let told = -1;; await sleep(500, undefined, { signal })) {
        const count = Number(counting.get(user)!.count);
        if (count !== told) yield count;
        told = count;
      }
    }),
    signedIn("clear", [], (ctx) => {
      const { changes } = database().prepare("delete from notes where user = ?").run(ctx.user);
      return changes ? ok(Number(changes)) : err("There is nothing to clear", "empty");
    }),
  ],
  adapters: { served, query },
});
