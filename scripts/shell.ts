import { spawn, spawnSync } from "node:child_process";
import { mkdirSync, mkdtempSync, readdirSync, rmSync, writeFileSync } from "node:fs";
import { availableParallelism, tmpdir } from "node:os";
import { dirname, join } from "node:path";

/** The checkout's root folder. */
export const ROOT: string = dirname(import.meta.dirname!);

type Env = Record<string, string>;

/** Runs a command and returns its output. If it fails, throws an error that contains the output. */
export function run(command: string[], cwd: string = ROOT, env: Env = {}): string {
  const { status, stdout, stderr, error } = spawnSync(command[0]!, command.slice(1), {
    ...getSpawnOptions(cwd, env),
    encoding: "utf8",
    maxBuffer: 2 ** 28,
  });
  if (status === 0) return stdout + stderr;
  throw commandError(command, cwd, error ?? stdout + stderr);
}

/** Like {@linkcode run}, without blocking. One command runs per CPU core, and the others queue. */
export function runAsync(command: string[], cwd: string = ROOT, env: Env = {}): Promise<string> {
  return withCore(() =>
    new Promise((resolve, reject) => {
      const child = spawn(command[0]!, command.slice(1), {
        ...getSpawnOptions(cwd, env),
        stdio: ["ignore", "pipe", "pipe"],
      });
      let [stdout, stderr] = ["", ""];
      child.stdout.setEncoding("utf8").on("data", (text) => stdout += text);
      child.stderr.setEncoding("utf8").on("data", (text) => stderr += text);
      child.on("error", (error) => reject(commandError(command, cwd, error)));
      child.on("close", (status) => {
        if (status === 0) resolve(stdout + stderr);
        else reject(commandError(command, cwd, stdout + stderr));
      });
    })
  );
}

function getSpawnOptions(cwd: string, env: Env): { cwd: string; env: Env; timeout: number } {
  return { cwd, env: { ...Deno.env.toObject(), NO_COLOR: "1", ...env }, timeout: 15 * 60_000 };
}

function commandError(command: string[], cwd: string, output: string | Error): Error {
  return new Error(`Cannot run ${command.join(" ")} in ${cwd}:\n${output}`);
}

let busyCores = 0;
const queue: (() => void)[] = [];

async function withCore<T>(work: () => Promise<T>): Promise<T> {
  if (busyCores < availableParallelism()) busyCores++;
  else await new Promise<void>((start) => queue.push(start));
  try {
    return await work();
  } finally {
    const startNext = queue.shift();
    if (startNext) startNext();
    else busyCores--;
  }
}

/**
 * Like `Promise.all`, but waits for every job before it rejects, and reports every error. So no
 * command is still running when its folder is removed or the script exits.
 */
export async function waitForAll<T>(jobs: Promise<T>[]): Promise<T[]> {
  const errors = (await Promise.allSettled(jobs)).flatMap((job) =>
    job.status === "rejected" ? [job.reason] : []
  );
  if (errors.length > 1) throw new AggregateError(errors, `${errors.length} jobs failed`);
  return Promise.all(jobs);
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

/** Like {@linkcode inTempFolder}, but keeps the folder until the promise from `work` settles. */
export async function inTempFolderAsync<T>(work: (folder: string) => Promise<T>): Promise<T> {
  const folder = mkdtempSync(join(tmpdir(), "hulla-"));
  try {
    return await work(folder);
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
}

/** Writes text and bytes as they are, and anything else as JSON, creating folders as needed. */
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
