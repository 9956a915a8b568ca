import { serve } from "../loopback.ts";
import { todos as router } from "./router.ts";
import { todoAPI } from "./server.ts";

await using server = serve(todoAPI());
const todos = router.with({ baseURL: `${server.url}/api` });

await show(() => todos.post("create", { title: "Buy tea" }));
await show(() => todos.post("create", { title: "  Water the fern  " }));
await show(() => todos.get("list"));
await show(() => todos.get("byId", 1));
await show(() => todos.post("create", { title: "" })); // zod refuses it, and nothing is sent
await show(() => todos.get("byId", 99)); // a 404
await show(() => todos.safe.get("byId", 99)); // the same 404, as a Result
const { items } = await todos.get("list");
await show(() => todos.call("countOpen", items)); // a plain function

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
