import { serve } from "srvx/node";

declare const Deno:
  | { serve(options: object, handler: unknown): { addr: { port: number } } }
  | undefined;
declare const Bun: { serve(options: object): { port: number } } | undefined;

/** Serves a handler on loopback, by the runtime's own server or on Node by srvx, and gives its URL. */
export async function listen(
  fetch: (request: Request) => Response | Promise<Response>,
): Promise<string> {
  const options = { hostname: "127.0.0.1", port: 0 };
  if (typeof Deno !== "undefined") {
    return `http://127.0.0.1:${Deno.serve({ ...options, onListen() {} }, fetch).addr.port}`;
  }
  if (typeof Bun !== "undefined") {
    return `http://127.0.0.1:${Bun.serve({ ...options, fetch }).port}`;
  }
  const server = await serve({ ...options, fetch, silent: true, gracefulShutdown: false }).ready();
  return server.url!.replace(/\/$/, "");
}
