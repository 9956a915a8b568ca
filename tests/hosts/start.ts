// Starts each host in a process of its own, on a free loopback port.
import { spawn } from "node:child_process";
import { once } from "node:events";
import { join } from "node:path";
import { buildSync } from "esbuild";
import { type Owner, until } from "#support/server.ts";
import { ROOT, run, write } from "../../scripts/shell.ts";
import { installed, runtimes } from "../../scripts/tools.ts";

const HERE = import.meta.dirname!;
// Inside this folder, so that what is built there finds the packages of both node_modules.
const BUILT = join(HERE, "dist");
const NEXT = join(installed("tests/hosts"), "next/dist/bin/next");
const ENV = { NO_COLOR: "1", NEXT_TELEMETRY_DISABLED: "1" };

/** A running host. */
export interface Running {
  readonly origin: string;
  /** All that it has written to standard error. */
  logged(): string;
}

/** Runs a command until the test ends. The first line of its output that has a port gives that. */
export async function start(test: Owner, [command, ...args]: string[]): Promise<Running> {
  const child = spawn(command!, args, { cwd: HERE, env: { ...Deno.env.toObject(), ...ENV } });
  const exit = once(child, "exit");
  test.after(() => child.kill() && exit);
  let [printed, logged] = ["", ""];
  child.stdout.on("data", (chunk) => printed += chunk);
  child.stderr.on("data", (chunk) => logged += chunk);
  const portIn = () => /(?:^|127\.0\.0\.1:)(\d+)$/m.exec(printed)?.[1];
  await until(() => portIn() || child.exitCode !== null, 60_000);
  if (!portIn()) throw new Error(`Cannot start ${args.join(" ")}:\n${printed}${logged}`);
  return { origin: `http://127.0.0.1:${portIn()}`, logged: () => logged };
}

/** Bundles a file of this folder with our packages and zod, and gives the bundle's path. */
export function bundled(file: string, outfile = join(BUILT, file.replace(/ts$/, "mjs"))): string {
  buildSync({
    entryPoints: [join(HERE, file)],
    tsconfig: join(ROOT, "tsconfig.json"),
    bundle: true,
    format: "esm",
    external: ["node:*", "express", "fastify", "hono", "srvx"],
    outfile,
  });
  return outfile;
}

/** The command for one of the mounts in mounts/node.ts. */
export function onNode(mount: string, version: "Node 20" | "Node" = "Node 20"): string[] {
  return [runtimes()[version], bundled("mounts/node.ts"), mount];
}

/** Builds a Next.js app of one route, and gives the command that serves it. */
export function onNext({ trailingSlash = false, basePath = "" } = {}): string[] {
  const folder = join(BUILT, `next_${trailingSlash}`);
  const route = join(folder, "app/rpc/[...path]");
  bundled("app.ts", join(route, "app.mjs"));
  write(
    join(route, "route.js"),
    `import { redirect } from "next/navigation";
    import { handlerFor } from "./app.mjs";
    globalThis.redirectByNext = redirect;
    const handler = handlerFor({ trailingSlash: ${trailingSlash} });
    export { handler as GET, handler as POST, handler as PUT, handler as OPTIONS };`,
  );
  const config = { trailingSlash, basePath, turbopack: { root: HERE } };
  write(join(folder, "next.config.mjs"), `export default ${JSON.stringify(config)};`);
  run([runtimes().Node, NEXT, "build", folder], HERE, ENV);
  return [runtimes().Node, NEXT, "start", folder, "--hostname", "127.0.0.1", "--port", "0"];
}
