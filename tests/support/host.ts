import { connect } from "node:net";
import type { Listening, Owner } from "./server.ts";

type Handler = (request: Request) => Response | Promise<Response>;

interface BunGlobal {
  serve(options: object): { port: number; stop(force: boolean): unknown };
}

/** Serves a handler on loopback until the test ends: by `Deno.serve`, `Bun.serve`, or srvx on Node. */
export async function host(test: Owner, handler: Handler): Promise<string> {
  const server = await start(handler);
  test.after(server.close);
  return server.url;
}

async function start(fetch: Handler): Promise<Listening> {
  const options = { hostname: "127.0.0.1", port: 0 };
  const { Bun } = globalThis as { Bun?: BunGlobal };
  if (Bun) {
    const server = Bun.serve({ ...options, fetch });
    return {
      url: `http://127.0.0.1:${server.port}`,
      close: () => Promise.resolve(void server.stop(true)),
    };
  }
  if ("Deno" in globalThis) {
    const server = Deno.serve({ ...options, onListen() {} }, fetch);
    return { url: `http://127.0.0.1:${server.addr.port}`, close: () => server.shutdown() };
  }
  const { serve } = await import("srvx/node");
  const server = await serve({ ...options, fetch, silent: true, gracefulShutdown: false }).ready();
  return { url: server.url!.replace(/\/$/, ""), close: () => server.close(true) };
}

/** One connection, for what `fetch` would tidy or refuse. */
export interface Wire {
  write(text: string | Uint8Array): void;
  /** All that the server has sent. */
  readonly received: string;
  readonly isClosed: boolean;
  hangUp(): void;
}

/** Connects to a loopback server. The caller hangs up. */
export function dial(url: string): Wire {
  const socket = connect(Number(new URL(url).port), "127.0.0.1");
  const wire = {
    write: (text: string | Uint8Array) => void socket.write(text),
    received: "",
    isClosed: false,
    hangUp: () => void socket.destroy(),
  };
  socket.on("data", (chunk) => wire.received += chunk.toString("latin1"));
  socket.on("close", () => wire.isClosed = true).on("error", () => {});
  return wire;
}

/** The head of a POST of JSON, with further `headers`. */
export function postHead(path: string, headers: string): string {
  return `POST ${path} HTTP/1.1\r\nhost: localhost\r\ncontent-type: application/json\r\n${headers}\r\n\r\n`;
}
