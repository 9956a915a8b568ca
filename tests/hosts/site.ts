import type { TestContext } from "node:test";
import { api } from "@hulla/api";
import { withRequest } from "@hulla/api-request";
import { failed, remote } from "@hulla/api-rpc";
import { dial, type Wire } from "#support/host.ts";
import { until } from "#support/server.ts";
import { pause } from "#support/streams.ts";
import type { app } from "./app.ts";
import type { Host } from "./hosts.ts";
import type { Running } from "./start.ts";

/** The means for one test to call the app on a running host. Its events go under an id of its own. */
export function siteOf(
  test: TestContext,
  { origin, logged }: Running,
  host: Omit<Host, "command">,
) {
  const id = crypto.randomUUID();
  const base = `${host.prefix ?? "/rpc"}/app`;
  const router = api({ context: { baseURL: origin + (host.prefix ?? "/rpc") } })
    .router({ name: "app", routes: remote<typeof app>(), adapters: { failed } });
  const client = withRequest(router, { headers: { "x-id": id } });
  const events = () => client.call("events", id);

  /** Writes a POST to a connection of its own, as `fetch` would not. */
  function open(path: string, headers: string, body = ""): Wire {
    const wire = dial(origin);
    test.after(wire.hangUp);
    const host = /^host:/m.test(headers) ? "" : "host: localhost\r\n";
    const type = /^content-type:/m.test(headers) ? "" : "content-type: application/json\r\n";
    wire.write(
      `POST ${path} HTTP/1.1\r\n${host}${type}x-id: ${id}\r\n${headers}\r\n\r\n${body}`,
    );
    return wire;
  }

  /** Any request by `fetch`, to a path under the router's, with its answer read. */
  async function ask(path: string, { headers, ...init }: RequestInit & { headers?: object } = {}) {
    const answer = await fetch(new URL(path, `${origin}${base}/`), {
      ...init,
      headers: { "x-id": id, ...headers },
    });
    return { status: answer.status, headers: answer.headers, text: await answer.text() };
  }

  return {
    ...host,
    ask,
    id,
    origin,
    base,
    logged,
    client,
    events,
    open,
    skip: (why: string) => test.skip(why),
    /** The status of a POST of `{}` to a path, exactly as it is written. */
    async statusAt(path: string, headers = ""): Promise<number> {
      const wire = open(path, `${headers}content-length: 2`, "{}");
      await until(() => wire.received.includes("\r\n"));
      return Number(wire.received.split(" ")[1]);
    },
    post: (route: string, body: BodyInit | null, headers = {}, method = "POST") =>
      ask(route, { method, body, headers: { "content-type": "application/json", ...headers } }),
    /** Waits for an event that matches, and gives them all. */
    async happened(pattern: RegExp): Promise<string[]> {
      for (let tries = 0; tries < 750; tries++) {
        const seen = await events();
        if (seen.some((event) => pattern.test(event))) return seen;
        await pause(20);
      }
      throw new Error(`Cannot go on: ${pattern} never happened, only ${await events()}`);
    },
  };
}

export type Site = ReturnType<typeof siteOf>;

/** Tests by name, each for one host. */
export type Cases = Record<string, (site: Site) => Promise<void>>;
