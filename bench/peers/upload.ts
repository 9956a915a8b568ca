// `upload LIBRARY MB NODE` serves one upload, and prints by how many MB that raised its peak memory. The
// client is this same program under NODE, with the server's URL as one more argument.
import { execFile } from "node:child_process";
import { readFileSync } from "node:fs";
import process from "node:process";
import { promisify } from "node:util";
import { createORPCClient } from "@orpc/client";
import { RPCLink } from "@orpc/client/fetch";
import { os, type RouterClient } from "@orpc/server";
import { RPCHandler } from "@orpc/server/fetch";
import { z } from "zod";
import { api } from "@hulla/api";
import { endpoint, remote, serve, served } from "@hulla/api-rpc";
import { listen } from "./listen.ts";

const [program, library, megabytes, node, url] = process.argv.slice(1) as [
  string,
  string,
  string,
  string,
  string?,
];
const Upload = z.object({ title: z.string(), photo: z.file() });
const sizeOf = ({ photo }: z.infer<typeof Upload>): number => photo.size;

const a = api({ methods: (ctx) => ({ endpoint: endpoint(ctx) }) });
const ours = a.router({
  name: "photos",
  routes: [a.endpoint("add", Upload, sizeOf, { files: true, maxBytes: 2e8 })],
  adapters: { served },
});
const theirs = { add: os.input(Upload).handler(({ input }) => sizeOf(input)) };

async function send(url: string, size: number): Promise<void> {
  const upload = {
    title: "Tea",
    photo: new File([new Uint8Array(size).map(() => Math.random() * 256)], "tea.png"),
  };
  const arrived = library === "ours"
    ? await api({ context: { baseURL: url } }).router({
      name: "photos",
      routes: remote<typeof ours>(),
    }).call("add", upload)
    : await createORPCClient<RouterClient<typeof theirs>>(new RPCLink({ url })).add(upload);
  if (arrived !== size) {
    throw new Error(`Cannot measure ${library}: ${arrived} of ${size} bytes arrived`);
  }
}

/** On Linux, `maxRSS` starts from the size of the process that spawned this one. */
function peakKibibytes(): number {
  if (process.platform !== "linux") return process.resourceUsage().maxRSS;
  return Number(/VmHWM:\s*(\d+)/.exec(readFileSync("/proc/self/status", "utf8"))![1]);
}

async function measure(): Promise<number> {
  const handler = new RPCHandler(theirs);
  const address = await listen(
    library === "ours"
      ? serve({ prefix: "", routers: [ours] })
      : async (request) => (await handler.handle(request)).response!,
  );
  const peakAfter = async (size: string): Promise<number> => {
    await promisify(execFile)(node, [program, library, size, node, address]);
    return peakKibibytes() * 1024 / 1e6;
  };
  // A small one first, so that loading the code does not count.
  await peakAfter("0.01");
  const before = process.memoryUsage().rss / 1e6;
  return await peakAfter(megabytes) - before;
}

if (url) await send(url, Number(megabytes) * 1e6);
else console.log(`${await measure()}`);
process.exit(0);
