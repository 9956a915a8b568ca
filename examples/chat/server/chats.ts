import process from "node:process";
import { api } from "@hulla/api";
import { openapiStream } from "@hulla/api-request/openapi";
import { fail, served } from "@hulla/api-rpc";
import { z } from "zod";
import { type paths, rules } from "../model/generated.ts";
import * as db from "../storage/chats.ts";
import { a, signedIn } from "./api.ts";

const model = api({ context: { baseURL: process.env.MODEL_URL } })
  .router({ name: "model", routes: openapiStream<paths>(rules) });

const IDEAS = ["How do I brew green tea?", "How should I store it?", "Can I make it cold?"];
const Id = z.int();
const Question = z.object({ text: z.string().trim().min(1).max(2000), file: z.file().optional() });
const gone = fail(404, "There is no such chat");

export const chats = a.router({
  name: "chats",
  routes: [
    a.endpoint.get("ideas", [], () => IDEAS, { cache: "public, max-age=3600" }),
    signedIn.get("page", Id.nullable(), (before, { user }) => db.pageOf(user, before)),
    signedIn("summary", Id, (id, { user }) => db.summaryOf(user, id) ?? gone),
    signedIn.get("turns", Id, (id, { user }) => db.turnsOf(user, id)),
    signedIn.get("file", Id, (turn, { user }) => db.fileOf(user, turn) ?? gone, { files: true }),
    signedIn("add", [], ({ user }) => db.addChat(user)),
    signedIn("rename", [Id, z.string().trim().min(1).max(60)], (id, title, { user }) => {
      if (!db.summaryOf(user, id)) return gone;
      if (!db.rename(user, id, title)) return fail(409, "Taken", { title: "is already in use" });
    }),
    signedIn("ask", [Id, Question], async (id, { text, file }, { user }) => {
      return await db.addTurn(user, id, text, file) ?? gone;
    }, { files: true }),
    signedIn.stream("reply", Id, async function* (turn, { user, signal }) {
      const prompt = db.questionOf(user, turn);
      if (!prompt) return gone;
      const words = await model.with({ signal }).post("/completions", { body: { prompt } });
      let reply = "";
      for await (const { word } of words) {
        reply += word;
        db.saveReply(user, turn, reply); // so that one which is stopped keeps what it had
        yield word;
      }
      db.finishReply(user, turn);
    }),
  ],
  adapters: { served },
});
