// Part of `deno task test:browser`.
import assert from "node:assert/strict";
import { createServer } from "node:http";
import type { AddressInfo } from "node:net";
import { test } from "node:test";
import { z } from "zod";
import { nodeListener, serve, served } from "@hulla/api-rpc";
import { openPage } from "#support/chromium.ts";
import { pause } from "#support/streams.ts";
import { onServer as a } from "#support/users.ts";
import { bundle } from "../bench/size.ts";

const PAGE = `<!doctype html><ol></ol><script type="module">${
  bundle(`
    import { api } from "@hulla/api";
    import { resume } from "@hulla/api-request";
    import { remote } from "@hulla/api-rpc";
    const feed = api({ context: { baseURL: "/rpc" } }).router({ name: "feed", routes: remote() });
    for await (const item of resume((last) => feed.stream("since", last))) {
      document.querySelector("ol").append(Object.assign(document.createElement("li"), { textContent: item }));
    }
    document.title = "Ended";`)
}</script>`;

test("an item shows before the next is made, and resume carries on over a restart", {
  timeout: 60_000,
}, async (t) => {
  let made = 0;
  const cursors: (number | undefined)[] = [];
  const since = a.endpoint.stream(
    "since",
    z.number().optional(),
    async function* (after, { signal }) {
      cursors.push(after);
      for (let n = (after ?? 0) + 1; n <= 5; n++) {
        while (made < n && !signal.aborted) await pause(5);
        yield n;
      }
    },
  );
  const routers = [a.router({ name: "feed", routes: [since], adapters: { served } })];

  async function start(port: number) {
    const listener = nodeListener(serve({ prefix: "/rpc", routers }));
    const server = createServer((req, res) =>
      req.url === "/" ? res.setHeader("content-type", "text/html").end(PAGE) : listener(req, res)
    );
    await new Promise<void>((done) => server.listen(port, "127.0.0.1", done));
    const stop = () => new Promise((done) => server.close(done).closeAllConnections());
    return { port: (server.address() as AddressInfo).port, stop };
  }
  let server = await start(0);
  const page = await openPage(t);
  t.after(() => server.stop());
  await page.goto(`http://127.0.0.1:${server.port}/`);
  const shown = () => page.getByRole("listitem").allTextContents();

  for (const count of [1, 2]) {
    made = count;
    await page.getByText(`${made}`).waitFor();
    assert.equal((await shown()).length, made);
  }
  await server.stop();
  made = 4;
  // Long enough for a try that is refused.
  await pause(600);
  server = await start(server.port);
  await page.getByText("4").waitFor();
  made = 5;
  await page.waitForFunction('document.title === "Ended"');
  assert.deepEqual([await shown(), cursors], [["1", "2", "3", "4", "5"], [undefined, 2]]);
});
