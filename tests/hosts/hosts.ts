import { runtimes } from "../../scripts/tools.ts";
import { bundled, onNext, onNode } from "./start.ts";

/** A way to serve the app, and where that host itself differs. */
export interface Host {
  readonly command: () => string[];
  readonly prefix?: string;
  /** It passes something after the request, from which the app reads the loopback address. */
  readonly passesMore?: boolean;
  /** It reads and parses JSON before the handler runs, and refuses what it cannot parse in its own words. */
  readonly parsesJSON?: boolean;
  /** The handler is mounted by `nodeListener`. */
  readonly byListener?: boolean;
  /** Its middleware has set headers before the handler runs. */
  readonly setsHeaders?: boolean;
  /** It does not tell even a bare handler that a caller has left, until it writes to that caller. */
  readonly missesLeaving?: boolean;
}

const byListener = { byListener: true, passesMore: true };
const inFramework = { ...byListener, setsHeaders: true };
const PARSING_EXPRESS = "Express with its JSON parser and compression";

export const HOSTS: Record<string, Host> = {
  "Deno.serve": {
    command: () => [Deno.execPath(), "run", "-A", "--no-config", bundled("mounts/web.ts")],
    passesMore: true,
  },
  "Bun.serve": { command: () => [runtimes().Bun, bundled("mounts/web.ts")], passesMore: true },
  "node:http on Node 20": { command: () => onNode("node:http"), ...byListener },
  "node:http": { command: () => onNode("node:http", "Node"), ...byListener },
  "srvx": { command: () => onNode("srvx", "Node") },
  "Express": { command: () => onNode("Express"), ...inFramework },
  [PARSING_EXPRESS]: { command: () => onNode(PARSING_EXPRESS), ...inFramework, parsesJSON: true },
  "Fastify": { command: () => onNode("Fastify"), ...inFramework, parsesJSON: true },
  "Hono": { command: () => onNode("Hono") },
  "Hono under a base path": { command: () => onNode("Hono under a base path"), prefix: "/api/rpc" },
  "Next.js": { command: () => onNext() },
  "Workers": {
    command: () => [runtimes().Node, "mounts/miniflare.mjs", bundled("mounts/worker.ts")],
    missesLeaving: true,
    passesMore: true,
  },
};
