// `deno task example:next` builds examples/next on the tarballs in dist/pack, and starts it.
import { type ChildProcess, spawn } from "node:child_process";
import { join } from "node:path";
import { installExample } from "./install_example.ts";
import { SHIPPED } from "./packages.ts";
import { ROOT, run } from "./shell.ts";
import { runtimes } from "./tools.ts";

/** The app's folder. */
export const APP: string = join(ROOT, "examples/next");
const NEXT = join(APP, "node_modules/next/dist/bin/next");
const ENV = { NEXT_TELEMETRY_DISABLED: "1" };

/** Installs the app with our packages, and makes its production build, which checks its types. */
export function buildApp(): void {
  installExample("examples/next", SHIPPED);
  // Current Node, for `node:sqlite`.
  run([runtimes().Node, NEXT, "build"], APP, ENV);
}

/** Starts the built app on a free loopback port, whose URL it prints. */
export function startApp(
  stdout: "pipe" | "inherit",
  env: Record<string, string> = {},
): ChildProcess {
  return spawn(runtimes().Node, [NEXT, "start", "--hostname", "127.0.0.1", "--port", "0"], {
    cwd: APP,
    env: { ...Deno.env.toObject(), ...ENV, ...env },
    stdio: ["ignore", stdout, "inherit"],
  });
}

if (import.meta.main) {
  console.log("Installing and building the app…");
  buildApp();
  startApp("inherit");
}
