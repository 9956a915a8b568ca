// `deno task example:chat` installs examples/chat with the tarballs in dist/pack, and starts it.
import { type ChildProcess, spawn } from "node:child_process";
import { join } from "node:path";
import { installExample } from "./install_example.ts";
import { PACKAGES } from "./packages.ts";
import { ROOT, run } from "./shell.ts";

/** The app's folder. */
export const APP: string = join(ROOT, "examples/chat");

/** Installs the app, and checks its generated file and its types. */
export function installApp(): void {
  installExample("examples/chat", PACKAGES);
  run(["npm", "run", "check"], APP);
}

/** Starts the app, which prints its page's URL. It has a current Node of its own, for TypeScript and `node:sqlite`. */
export function startApp(
  stdout: "pipe" | "inherit",
  env: Record<string, string> = {},
): ChildProcess {
  return spawn(join(APP, "node_modules/.bin/node"), ["start.ts"], {
    cwd: APP,
    env: { ...Deno.env.toObject(), ...env },
    stdio: ["ignore", stdout, "inherit"],
  });
}

if (import.meta.main) {
  console.log("Installing the app…");
  installApp();
  startApp("inherit");
}
