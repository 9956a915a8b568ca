// Loads each library's server, which the given command starts, and prints the calls a second as JSON.
import { spawn } from "node:child_process";
import { once } from "node:events";
import process from "node:process";
import autocannon from "autocannon";
import { type Entrant, entrants, HEADERS } from "./handlers.ts";
import { median } from "./median.ts";

const ROUNDS = 3;
const SECONDS = 2;
const [command, ...args] = process.argv.slice(2);

async function callsASecond(url: URL, { toBody, fromBody }: Entrant): Promise<number> {
  const result = await autocannon({
    url: url.href,
    method: "POST",
    headers: HEADERS,
    body: JSON.stringify(toBody({ id: 7, item: "tea" })),
    verifyBody: (body) => fromBody(JSON.parse(`${body}`)).total === 13,
    connections: 64,
    duration: SECONDS,
  });
  if (result.errors + result.non2xx + result.mismatches > 0) {
    throw new Error(`Cannot load ${url}: wrong answers`);
  }
  return result.requests.total / result.duration;
}

const servers = [];
for (const [name, entrant] of Object.entries(entrants())) {
  const child = spawn(command!, [...args, name], { stdio: ["ignore", "pipe", "ignore"] });
  process.on("exit", () => child.kill());
  const [printed] = await once(child.stdout, "data");
  servers.push({
    name,
    entrant,
    url: new URL(entrant.path, `${printed}`.trim()),
    rates: [] as number[],
  });
}
// The first round warms each server up, and is not counted.
for (let round = 0; round <= ROUNDS; round++) {
  for (const { url, entrant, rates } of servers) rates.push(await callsASecond(url, entrant));
}
console.log(
  JSON.stringify(
    Object.fromEntries(servers.map(({ name, rates }) => [name, median(rates.slice(1))])),
  ),
);
process.exit(0);
