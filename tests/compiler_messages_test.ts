import assert from "node:assert/strict";
import { join } from "node:path";
import { test } from "node:test";
import { inTempFolder, run, write } from "../scripts/shell.ts";

const SETUP = `import { api } from "@hulla/api";
import { request } from "@hulla/api-request";
const a = api({ methods: (ctx) => ({ request: request(ctx) }) });
const routes = [a.procedure("byId", (id: number) => id), a.procedure("list", () => [1])];
const orders = a.router({ name: "orders", routes });`;

const MISTAKES = {
  'orders.call("byld", 1)':
    /: Argument of type '"byld"' is not assignable to parameter of type '("(byId|list)"( \| )?){2}'\.\n/,
  'orders.call("byId", "1")':
    /: Argument of type 'string' is not assignable to parameter of type 'number'\.\n/,
  'a.request.get("x", { url: "/", body: "b" })': /A GET or HEAD request cannot have a body/,
  'a.router({ name: "r", routes, adapters: { it: () => 1 } })': /would be computed once/,
  'api({ context: { route: "/" } })': /This name is set by the router/,
};

test("the compiler's message says what the mistake is", () => {
  inTempFolder((folder) => {
    const file = join(folder, "main.ts");
    write(file, [SETUP, ...Object.keys(MISTAKES)].join("\n"));
    assert.throws(
      () => run([Deno.execPath(), "check", "--config", "deno.json", file]),
      ({ message }: Error) => {
        for (const expected of Object.values(MISTAKES)) assert.match(message, expected);
        return true;
      },
    );
  });
});
