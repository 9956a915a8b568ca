import { Buffer } from "node:buffer";
import type { ServerResponse } from "node:http";
import { gzipSync } from "node:zlib";
import { json, listen, type Listening, type Received, recording } from "./server.ts";

const typed = (type: string) => ({ "content-type": type });

/** Answers by the first segment of the path. */
const ANSWERS: Record<
  string,
  (res: ServerResponse, query: URLSearchParams, request: Received) => unknown
> = {
  echo: (res, _, { method, url, headers, body }) => json(res, { method, url, headers, body }),
  page: (res, query) =>
    res.writeHead(200, typed("text/html")).end(query.has("base") ? '<base href="/echo/app/">' : ""),
  status: (res, query) =>
    res.writeHead(Number(query.get("is")), "Just So", typed("text/plain")).end("status"),
  empty: (res, query) => res.writeHead(Number(query.get("is"))).end(),
  redirect: (res, query) => res.writeHead(Number(query.get("is")), { location: "/echo" }).end(),
  typed: (res, query) => res.writeHead(200, typed(query.get("as")!)).end("a=1&b=%C3%A9"),
  lines: (res) => res.writeHead(200, typed("application/x-ndjson")).end('1\n"é"\n'),
  untyped: (res) => res.end("untyped"),
  marked: (res) => res.writeHead(200, typed("application/json")).end('\ufeff{"a":1}'),
  binary: (res) => res.writeHead(200, typed("image/png")).end(Buffer.from([0, 255, 128])),
  cookies: (res) =>
    res.writeHead(200, { "set-cookie": ["a=1", "b=2"], "x-list": ["1", "2"] }).end("{}"),
  gzip: (res) => res.writeHead(200, { "content-encoding": "gzip" }).end(gzipSync("[1,2,3]")),
  chunked: (res) =>
    res.writeHead(200, typed("application/json")).write(
      "[1,",
      () => setTimeout(() => res.end("22]"), 5),
    ),
  cut: (res) =>
    res.writeHead(200, { ...typed("application/json"), "content-length": "100" })
      .write("[1,", () => setTimeout(() => res.socket?.destroy(), 30)),
  stalled: (res) => res.writeHead(200, typed("application/json")).write("[1,"),
  reset: (res) => setTimeout(() => res.socket?.destroy(), 5),
  silent: () => {},
};

/** A loopback server that repeats requests and gives odd answers, to a page of any origin. */
export function listenAsEcho(): Promise<Listening> {
  return listen(recording((res, request) => {
    for (const what of ["origin", "headers", "methods"]) {
      res.setHeader(`access-control-allow-${what}`, "*");
    }
    if (request.headers["access-control-request-method"]) return res.end();
    const { pathname, searchParams } = new URL(request.url, "http://localhost");
    const answer = ANSWERS[pathname.split("/")[1]!];
    return answer ? answer(res, searchParams, request) : res.writeHead(404).end();
  }));
}
