// Runs on Node: imports each example that the given list names, and prints how each went as JSON.
// The docs' example hosts are answered here, and never contacted.
import assert from "node:assert/strict";
import dns from "node:dns";
import { readFileSync } from "node:fs";
import process from "node:process";
import { pathToFileURL } from "node:url";
import { shop } from "./shop.ts";

type Handler = (request: Request) => Response | Promise<Response>;

const platformFetch = fetch;
let hosts: Record<string, Handler> = {};
let checks = 0;

const standIn: typeof fetch = async (input, init) => {
  const request = new Request(input, init);
  const { protocol, origin } = new URL(request.url);
  if (protocol === "data:") return await platformFetch(request);
  return await (hosts[origin] ?? assert.fail(`Nothing answers for ${origin}`))(request);
};

// For a client that goes round `fetch`.
Object.assign(dns, { lookup: (host: string) => assert.fail(`An example looked up ${host}`) });

Object.assign(globalThis, {
  /** For a page's `before` code. */
  answerAt(origin: string, handler: Handler): void {
    hosts[origin] = handler;
  },
  expectValue(actual: unknown, expected: unknown): void {
    checks++;
    assert.deepEqual(actual, expected);
  },
  async expectThrow(run: () => Promise<unknown>, start: string): Promise<void> {
    checks++;
    await assert.rejects(
      run,
      (error) => assert.equal(`${error}`.slice(0, start.length), start) ?? true,
    );
  },
});

const print = console.log;
console.log = () => {};
const outcomes = [];
for (const files of JSON.parse(readFileSync(process.argv[2]!, "utf8")) as string[][]) {
  hosts = { "https://shop.example": shop() };
  checks = 0;
  globalThis.fetch = standIn;
  try {
    for (const file of files) await import(pathToFileURL(file).href);
    outcomes.push({ checks });
  } catch (error) {
    outcomes.push({ checks, error: (error as Error).stack });
  }
}
print(JSON.stringify(outcomes));
