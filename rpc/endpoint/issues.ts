import type { ValidationIssue } from "@hulla/api";
import { truncate } from "../wire/truncate.ts";

const MAX_ISSUES = 20;
/** A response contains the issues twice, as a list and in its message, and must stay under 16 kB. */
const MAX_BYTES = 7500;
// An issue truncated to these limits fits in MAX_BYTES, even at six bytes per escaped character.
const MAX_PATH_LENGTH = 16;
const MAX_KEY = 48;
const MAX_MESSAGE = 256;

/** A validation issue that is safe to send as JSON. */
export interface PlainIssue extends ValidationIssue {
  readonly path: readonly (string | number)[];
}

/** Keeps only each path, prefixed with `start`, and message. A library's issues may also contain the input. */
export function toPlainIssues(issues: readonly ValidationIssue[], start: number[]): PlainIssue[] {
  return Array.from(issues).slice(0, MAX_ISSUES).map(({ message, path = [] }) => {
    const keys = Array.from(path, (step) => typeof step === "object" ? step.key : step);
    return {
      path: [...start, ...keys.map((key) => typeof key === "number" ? key : String(key))],
      message,
    };
  });
}

/** Returns as many issues as fit the size limit. Paths and messages can echo input of any length. */
export function truncateIssues(issues: PlainIssue[]): PlainIssue[] {
  const kept: PlainIssue[] = [];
  let bytesLeft = MAX_BYTES;
  for (const original of issues.slice(0, MAX_ISSUES)) {
    const issue = byteLength(original) <= bytesLeft ? original : truncateIssue(original);
    bytesLeft -= byteLength(issue);
    if (bytesLeft < 0) break;
    kept.push(issue);
  }
  return kept;
}

function byteLength(issue: PlainIssue): number {
  const text = JSON.stringify(issue);
  return text.length > MAX_BYTES ? text.length : new TextEncoder().encode(text).length;
}

function truncateIssue({ path, message }: PlainIssue): PlainIssue {
  return {
    path: path.slice(0, MAX_PATH_LENGTH).map((key) =>
      typeof key === "number" ? key : truncate(key, MAX_KEY)
    ),
    message: truncate(message, MAX_MESSAGE),
  };
}
