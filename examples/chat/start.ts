// Starts the model's stand-in, the API and the page, each on a free loopback port of its own.
import { once } from "node:events";
import { join } from "node:path";
import process from "node:process";
import express, { type Express } from "express";
import { build } from "vite";
import { standIn } from "./model/stand_in.ts";

async function listen(app: Express): Promise<string> {
  const server = app.listen(0, "127.0.0.1");
  await once(server, "listening");
  const address = server.address();
  return `http://127.0.0.1:${typeof address === "object" && address?.port}`;
}

const outDir = join(import.meta.dirname, "dist");
process.env.MODEL_URL = await listen(standIn);
process.env.PAGE_ORIGIN = await listen(express().use(express.static(outDir)));
// Only now, since it reads those two.
const { app } = await import("./server/app.ts");
process.env.VITE_API_URL = `${await listen(app)}/rpc`;

await build({
  root: join(import.meta.dirname, "page"),
  logLevel: "error",
  build: { outDir, emptyOutDir: true },
});
console.log(`Open ${process.env.PAGE_ORIGIN}`);
