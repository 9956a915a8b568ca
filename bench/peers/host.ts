// Serves one library's handler on loopback, by `Deno.serve` or on Node by srvx, and prints its URL.
import process from "node:process";
import { serve } from "srvx/node";
import { entrants } from "./handlers.ts";

declare const Deno:
  | { serve(options: object, handler: unknown): { addr: { port: number } } }
  | undefined;

const { handler } = entrants()[process.argv[2]!]!;
const options = { hostname: "127.0.0.1", port: 0 };
if (typeof Deno === "undefined") {
  console.log(
    (await serve({ ...options, fetch: handler, silent: true, gracefulShutdown: false }).ready())
      .url,
  );
} else {
  console.log(`http://127.0.0.1:${Deno.serve({ ...options, onListen() {} }, handler).addr.port}`);
}
