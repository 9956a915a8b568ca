// Serves the bundled worker that the first argument names, and prints its port.
import { readFileSync } from "node:fs";
import process from "node:process";
import { convertV4MiniflareOptions, Miniflare } from "miniflare";

const workers = new Miniflare(convertV4MiniflareOptions({
  host: "127.0.0.1",
  port: 0,
  cf: false,
  modules: true,
  script: readFileSync(process.argv[2], "utf8"),
  compatibilityDate: "2026-01-01",
  compatibilityFlags: ["nodejs_compat", "enable_request_signal"],
  // Without Miniflare's own proxy in between.
  unsafeDirectSockets: [{ host: "127.0.0.1", port: 0 }],
  bindings: { ADDRESS: "127.0.0.1" },
}));
console.log((await workers.unsafeGetDirectURL()).port);
