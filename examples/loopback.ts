/** A running server. `await using` stops it at the end of the block. */
export interface Loopback extends AsyncDisposable {
  readonly url: string;
}

/** Serves `handler` on a free loopback port. */
export function serve(handler: (request: Request) => Response | Promise<Response>): Loopback {
  const server = Deno.serve({ hostname: "127.0.0.1", port: 0, onListen() {} }, handler);
  return {
    url: `http://127.0.0.1:${server.addr.port}`,
    [Symbol.asyncDispose]: () => server.shutdown(),
  };
}
