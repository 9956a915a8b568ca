import { api } from "@hulla/api";
import { failed, openapi } from "@hulla/api-request/openapi";
import { remote, serve as serveRouters } from "@hulla/api-rpc";
import { serve } from "../loopback.ts";
import { type paths, rules } from "./generated.ts";
import { todos as router } from "./router.ts";
import { lists as onServer } from "./served.ts";
import { todoAPI } from "./server.ts";

await using server = serve(todoAPI());
const todos = router.with({ baseURL: `${server.url}/api` });

console.log("# Routes written by hand\n");
await show(() => todos.post("create", { title: "Buy tea" }));
await show(() => todos.post("create", { title: "  Water the fern  " }));
await show(() => todos.get("list"));
await show(() => todos.get("byId", 1));
await show(() => todos.post("create", { title: "" })); // zod refuses it, and nothing is sent
await show(() => todos.get("byId", 99)); // a 404
await show(() => todos.safe.get("byId", 99)); // the same 404, as a Result
const { items } = await todos.get("list");
await show(() => todos.call("countOpen", items)); // a plain function

console.log("# The same server, from its OpenAPI document\n");
const client = api({ context: { baseURL: `${server.url}/api` } })
  .router({ name: "client", routes: openapi<paths>(rules), adapters: { failed } });
const reasonFor = (error: unknown): unknown =>
  client.failed.post("/todos", error, 409) ? error.data.message : error;

await show(() => client.post("/todos", { body: { title: "Read" } }));
await show(() => client.get("/todos/{id}", { path: { id: 3 } }));
await show(() => client.post("/todos", { body: { title: "Read" } }).catch(reasonFor)); // a typed 409

console.log("# A served router, called by its type alone\n");
await using rpcServer = serve(serveRouters({ prefix: "/rpc", routers: [onServer] }));
const lists = api({ context: { baseURL: `${rpcServer.url}/rpc` } })
  .router({ name: "lists", routes: remote<typeof onServer>() });

await show(() => lists.call("create", "Garden"));
await show(() => lists.call("create", "Garden")); // an Err, with its tag
await show(() => lists.call("create", "")); // the server's schema refuses it
await show(() => lists.call("clear"));

console.log(
  '# A stream from that router\n\nfor await (const idea of await lists.stream("suggest", "Garden"))',
);
for await (const idea of await lists.stream("suggest", "Garden")) console.log(`  yields "${idea}"`);

/** Prints a call as it is written, and then its result or its error. */
async function show(call: () => unknown): Promise<void> {
  console.log(`${call}`.replace(/^\(\)\s*=>\s*/, "").replace(/\s*\n\s*/g, " "));
  try {
    const brief = (_: string, value: unknown): unknown =>
      value instanceof Error ? value.name : value;
    console.log(`  gives ${JSON.stringify(await call(), brief)}\n`);
  } catch (error) {
    console.log(`  fails with ${error}\n`);
  }
}
