import { spawnSync } from "node:child_process";
import { mkdirSync, mkdtempSync, readdirSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";

/** The checkout's root folder. */
export const ROOT: string = dirname(import.meta.dirname!);

/** Runs a command and gives what it printed. If it fails, so does this, with that output. */
export function run(
  command: string[],
  cwd: string = ROOT,
  env: Record<string, string> = {},
): string {
  const { status, stdout, stderr, error } = spawnSync(command[0]!, command.slice(1), {
    cwd,
    env: { ...Deno.env.toObject(), NO_COLOR: "1", ...env },
    encoding: "utf8",
    maxBuffer: 2 ** 28,
    timeout: 15 * 60_000,
  });
  if (status === 0) return stdout + stderr;
  throw new Error(`Cannot run ${command.join(" ")} in ${cwd}:\n${error ?? stdout + stderr}`);
}

/** Runs `work` in a new folder outside the checkout, and removes the folder afterwards. */
export function inTempFolder<T>(work: (folder: string) => T): T {
  const folder = mkdtempSync(join(tmpdir(), "hulla-"));
  try {
    return work(folder);
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
}

/** Writes text and bytes as they are, and anything else as JSON, making folders as needed. */
export function write(path: string, content: unknown): void {
  mkdirSync(dirname(path), { recursive: true });
  writeFileSync(
    path,
    typeof content === "string" || content instanceof Uint8Array
      ? content
      : JSON.stringify(content, null, 2) + "\n",
  );
}

/** The paths of the files at any depth of `folder` whose names end in `suffix`. */
export function filesEndingIn(suffix: string, folder: string): string[] {
  return readdirSync(folder, { recursive: true, encoding: "utf8" })
    .filter((name) => name.endsWith(suffix))
    .map((name) => join(folder, name));
}
