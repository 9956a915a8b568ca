#!/usr/bin/env node
/**
 * The command: `hulla-openapi api.yaml --output api.ts`.
 *
 * @module
 */
import process from "node:process";
import { runCommand } from "./command.ts";

// Ignore EPIPE: a consumer such as `head` may close the pipe early.
process.stdout.on("error", (error: NodeJS.ErrnoException) => {
  if (error.code !== "EPIPE") throw error;
});
process.exitCode = await runCommand(process.argv.slice(2));
