#!/usr/bin/env node
/**
 * The command: `npx @hulla/api-openapi api.yaml --output api.ts`.
 *
 * @module
 */
import process from "node:process";
import { runCommand } from "./command.ts";

process.exitCode = await runCommand(process.argv.slice(2));
