import { z } from "zod";
import { api } from "@hulla/api";
import { endpoint, fail, served } from "@hulla/api-rpc";
import { err, ok } from "@hulla/control";

const titles = new Set<string>();
const a = api({ methods: (ctx) => ({ endpoint: endpoint(ctx) }) });

/** A router to serve. Its client imports only its type. */
export const lists = a.router({
  name: "lists",
  routes: [
    a.endpoint("create", z.string().min(1, "Give it a title"), (title) => {
      if (titles.has(title)) return err({ title }, "taken");
      return ok(titles.add(title).size);
    }),
    a.endpoint.stream("suggest", z.string(), async function* (title) {
      for (const verb of ["Plan", "Weed", "Water"]) yield `${verb} the ${title.toLowerCase()}`;
    }),
    a.endpoint("clear", [], () => fail(403, "Only an owner may do that")),
  ],
  adapters: { served },
});
