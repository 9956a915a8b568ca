import type { ValidationIssue } from "@hulla/api";
import { excerpt } from "../wire/excerpt.ts";

const MAX_ISSUES = 20;
/** An answer has the issues twice, as a list and in its message, and stays under 16 kB. */
const MAX_BYTES = 7500;
// An issue that is cut to these fits on its own, even at six bytes a character.
const MAX_PATH_LENGTH = 16;
const MAX_KEY = 48;
const MAX_MESSAGE = 256;

/** An issue that can be sent. */
export interface PlainIssue extends ValidationIssue {
  readonly path: readonly (string | number)[];
}

/** The path, after `start`, and the message: a library's issues may also hold the input, or the schema. */
export function toPlainIssues(issues: readonly ValidationIssue[], start: number[]): PlainIssue[] {
  return Array.from(issues).slice(0, MAX_ISSUES).map(({ message, path = [] }) => {
    const keys = Array.from(path, (step) => typeof step === "object" ? step.key : step);
    return {
      path: [...start, ...keys.map((key) => typeof key === "number" ? key : String(key))],
      message,
    };
  });
}

/** As many issues as fit. Paths and messages repeat the caller's text, which may be of any length. */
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
      typeof key === "number" ? key : excerpt(key, MAX_KEY)
    ),
    message: excerpt(message, MAX_MESSAGE),
  };
}
