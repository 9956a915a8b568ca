// Runs one contest and prints its medians as JSON. Each gets a process of its own, so that none runs
// on code that the engine optimised for another.
import { createServer } from "node:http";
import type { AddressInfo } from "node:net";
import process from "node:process";
import { batchesServed, batchesWithClients } from "./batches.ts";
import { calls } from "./calls.ts";
import { servedInProcess } from "./handlers.ts";
import { type Contest, race } from "./race.ts";
import { replyTo, requests, stubFetch } from "./requests.ts";
import { results } from "./results.ts";
import { routers } from "./routers.ts";
import { collecting, streams } from "./streams.ts";
import { templates } from "./templates.ts";

async function onLoopback(): Promise<Contest> {
  const server = createServer((req, res) => {
    res.setHeader("content-type", "application/json").end(
      replyTo(req.url!, req.headers["x-token"]),
    );
  });
  await new Promise<void>((done) => server.listen(0, "127.0.0.1", done));
  const { port } = server.address() as AddressInfo;
  return requests("GET on loopback", `http://127.0.0.1:${port}`, fetch);
}

const contests: Record<string, () => Contest | Promise<Contest>> = {
  plain: () => calls(false),
  resolver: () => calls(true),
  router: () => routers("router"),
  with: () => routers("with"),
  stub: () => requests("GET on a stub fetch", "https://shop.example", stubFetch as typeof fetch),
  template: templates,
  loopback: onLoopback,
  result: results,
  served: servedInProcess,
  batch: batchesServed,
  batching: batchesWithClients,
  burst: () => streams(false),
  paced: () => streams(true),
  collecting,
};
const contest = await contests[process.argv[2]!]!();
console.log(JSON.stringify({ name: contest.name, medians: await race(contest) }));
process.exit(0);
