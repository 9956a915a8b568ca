import { z } from "zod";
import { api } from "@hulla/api";
import { fail, remote, serve, served } from "@hulla/api-rpc";
import { host } from "./host.ts";
import type { Owner } from "./server.ts";
import { abortOf } from "./streams.ts";
import { onServer as a } from "./users.ts";

/** One connection to a feed, as the server has it. Besides any word, it sends `end` and `fail`. */
export interface Line {
  readonly topic: string;
  isOpen: boolean;
  send(...words: string[]): void;
}

/** Serves a stream whose items the test sends by hand, and gives the makings of its client. */
export async function serveFeed(test: Owner) {
  const lines: Line[] = [];
  const words = a.endpoint.stream("words", z.string(), async function* (topic, { signal }) {
    const queue: string[] = [];
    let wake = () => {};
    const line: Line = { topic, isOpen: true, send: (...more) => (queue.push(...more), wake()) };
    lines.push(line);
    try {
      while (!signal.aborted) {
        const word = queue.shift();
        if (word === "end") return;
        if (word === "fail") return fail(409, "Failed");
        if (word !== undefined) yield word;
        else await Promise.race([abortOf(signal), new Promise<void>((done) => wake = done)]);
      }
    } finally {
      line.isOpen = false;
    }
  });
  const feed = a.router({
    name: "feed",
    routes: [words, a.endpoint("save", [], () => 1)],
    adapters: { served },
  });
  // A server does not stop while a stream is open.
  const shutdown = new AbortController();
  test.after(() => shutdown.abort());
  const baseURL = await host(
    test,
    serve({ prefix: "", routers: [feed.with({ signal: shutdown.signal })] }),
  );
  const open = () => lines.filter(({ isOpen }) => isOpen).map(({ topic }) => topic);
  return { lines, open, a: api({ context: { baseURL } }), routes: remote<typeof feed>() };
}
