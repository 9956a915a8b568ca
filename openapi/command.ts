import { mkdir, readFile, rename, rm, writeFile } from "node:fs/promises";
import { dirname, resolve } from "node:path";
import process from "node:process";
import { parseArgs } from "node:util";
import { DocumentError } from "./model/document_error.ts";

const HELP = `Writes the types and rules of an OpenAPI document, for @hulla/api-request/openapi.

Usage: hulla-openapi <document> [--output <file>] [--check] [--allow-network]

  <document>       A path, a URL, or - for standard input. OpenAPI 3.0 to 3.2 or
                   Swagger 2.0, in JSON or YAML.
  -o, --output     The TypeScript file to write. Without it, standard output.
  --check          Write nothing, and exit with 1 if that file is out of date.
  --allow-network  Download what a $ref points to.
  -h, --help       Show this.`;

const OPTIONS = {
  "output": { type: "string", short: "o" },
  "check": { type: "boolean" },
  "allow-network": { type: "boolean" },
  "help": { type: "boolean", short: "h" },
} as const;

/** An expected error, such as a wrong argument. It is printed without a stack trace. */
class CommandError extends Error {}

/** Runs the command, and resolves to its exit code. */
export async function runCommand(args: string[]): Promise<number> {
  try {
    await run(args);
    return 0;
  } catch (error) {
    const isUsageError = `${(error as { code?: unknown }).code}`.startsWith("ERR_PARSE_ARGS");
    if (!isUsageError && !(error instanceof DocumentError || error instanceof CommandError)) {
      throw error;
    }
    report(
      isUsageError
        ? `Cannot run: ${(error as Error).message}; see --help`
        : (error as Error).message,
    );
    return 1;
  }
}

async function run(args: string[]): Promise<void> {
  const { values, positionals } = parseArgs({ args, options: OPTIONS, allowPositionals: true });
  const { output, check, help, "allow-network": allowNetwork } = values;
  if (help) return console.log(HELP);
  const [document = process.stdin.isTTY ? undefined : "-", ...extra] = positionals;
  if (document === undefined || extra.length > 0) {
    throw new CommandError("Cannot run: give one document; see --help");
  }
  if (check && !output) throw new CommandError("Cannot check: give the file as --output");
  if (output && resolve(output) === resolve(document)) {
    throw new CommandError(`Cannot write ${output}: it is the document`);
  }

  // Imported lazily, so that `--help` and usage errors do not load the TypeScript compiler.
  const { generate } = await import("./generate.ts");
  const { code, warnings } = await generate(document === "-" ? process.stdin : document, {
    allowNetwork,
    onProgress: report,
  });
  for (const warning of warnings) report(`Warning: ${warning}`);
  if (!output) {
    process.stdout.write(code);
    return;
  }

  // Git may have checked the file out with Windows line endings.
  const current = await readFile(output, "utf8").then(
    (text) => text.replaceAll("\r\n", "\n"),
    () => undefined,
  );
  if (current === code) return report(`${output} is up to date`);
  if (check) {
    throw new CommandError(
      `${output} is ${
        current === undefined ? "missing" : "out of date"
      }: run this again without --check`,
    );
  }
  await replaceFile(output, code);
  report(`Wrote ${output}`);
}

/** Writes a temporary file and renames it, so that a failed write leaves the old file intact. */
async function replaceFile(path: string, text: string): Promise<void> {
  const temporaryPath = `${path}.${process.pid}.tmp`;
  try {
    await mkdir(dirname(path), { recursive: true });
    await writeFile(temporaryPath, text);
    await rename(temporaryPath, path);
  } catch (error) {
    await rm(temporaryPath, { force: true }).catch(() => {});
    throw new CommandError(`Cannot write ${path}: ${(error as Error).message}`);
  }
}

/**
 * Prints to stderr. Control characters are replaced, since messages quote the untrusted document.
 */
function report(line: string): void {
  console.error(line.replace(/\p{Cc}/gu, " "));
}
