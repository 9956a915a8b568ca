import { Buffer } from "node:buffer";
import { createServer, type IncomingHttpHeaders, type RequestListener } from "node:http";
import type { IncomingMessage, ServerResponse } from "node:http";
import type { AddressInfo } from "node:net";
import process from "node:process";

/** A request as it reached the server. */
export interface Received {
  method: string;
  url: string;
  headers: IncomingHttpHeaders;
  body: string;
  /** Resolves when the response ends or the client hangs up. */
  closed: Promise<void>;
}

/** A running loopback server. */
export interface Listening {
  url: string;
  close(): Promise<void>;
}

/** Anything that can run a function when a test ends, such as `node:test`'s context. */
export interface Owner {
  after(cleanUp: () => unknown): void;
}

/** Answers the `count`th request (from 1), once its body has arrived. */
export type Reply = (res: ServerResponse, request: Received, count: number) => unknown;

/** Options for a test that cancels a body: Bun 1.3's `fetch` keeps that connection open. */
export const IF_CANCEL_HANGS_UP = { skip: process.versions.bun?.startsWith("1.3.") ?? false };

/** Serves `listener` on a free loopback port. */
export async function listen(listener: RequestListener): Promise<Listening> {
  const server = createServer(listener);
  await new Promise<void>((done) => server.listen(0, "127.0.0.1", done));
  return {
    url: `http://127.0.0.1:${(server.address() as AddressInfo).port}`,
    close: () =>
      new Promise((done) => {
        server.close(() => done());
        server.closeAllConnections();
      }),
  };
}

/** A listener that calls `reply` once the whole of a request has arrived. */
export function recording(
  reply: (res: ServerResponse, request: Received) => unknown,
): RequestListener {
  return (req: IncomingMessage, res: ServerResponse) => {
    const chunks: Buffer[] = [];
    const closed = new Promise<void>((done) => {
      res.on("close", done);
      // Bun 1.3 tells only the socket that the client has hung up.
      req.socket.on("close", done);
      res.on("close", () => req.socket.off("close", done));
    });
    const finish = (): void => {
      const body = Buffer.concat(chunks).toString();
      reply(res, { method: req.method!, url: req.url!, headers: req.headers, body, closed });
    };
    // Once a request has been read, Bun 1.3 says nothing of a hang-up, so no empty one is.
    const hasBody = "content-length" in req.headers || "transfer-encoding" in req.headers;
    if (hasBody) req.on("data", (chunk) => chunks.push(chunk)).on("end", finish);
    else finish();
  };
}

/** Starts a server for one test that records what it receives. By default it answers `{}`. */
export async function serve(
  test: Owner,
  reply: Reply = (res) => json(res, {}),
): Promise<Listening & { received: Received[]; last(): Received }> {
  const received: Received[] = [];
  const server = await listen(
    recording((res, request) => reply(res, request, received.push(request))),
  );
  test.after(server.close);
  return { ...server, received, last: () => received.at(-1)! };
}

/** Ends a response with `data` as JSON. */
export function json(res: ServerResponse, data: unknown, status = 200): void {
  res.writeHead(status, { "content-type": "application/json" }).end(JSON.stringify(data));
}

/** Writes to a response until the client hangs up, or 256 MB have gone. */
export function flood(res: ServerResponse): void {
  const chunk = Buffer.alloc(65_536, " ");
  let left = 4096;
  const pump = (): void => {
    if (res.destroyed) return;
    if (left-- === 0) res.end();
    else res.write(chunk, () => setTimeout(pump));
  };
  pump();
}

/** Resolves once `condition` holds, and fails if it never does. */
export async function until(condition: () => unknown, patience = 10_000): Promise<void> {
  const deadline = Date.now() + patience;
  while (!condition()) {
    if (Date.now() > deadline) throw new Error(`Cannot go on: ${condition} never held`);
    await new Promise((done) => setTimeout(done, 2));
  }
}
