// An uploaded file is read only once the guards have passed. Until then the arguments contain a placeholder.
import type { Args } from "@hulla/api";
import { deepReplace } from "../wire/deep_replace.ts";

/** The key of the function that reads a placeholder's file. It is a symbol, so a client cannot forge it. */
const READ: unique symbol = /* @__PURE__ */ Symbol.for("@hulla/api-rpc/read-file");

interface PendingFile {
  readonly [READ]: () => Promise<object>;
}

/** Creates a placeholder that shows the file's metadata to middleware and guards. */
export function createPendingFile(metadata: object, read: () => Promise<object>): object {
  return { ...metadata, [READ]: read };
}

/** Reads the uploaded files, and returns the arguments with each placeholder replaced by its file. */
export async function readPendingFiles(args: Args): Promise<Args> {
  const pending: PendingFile[] = [];
  deepReplace(args, (object) => {
    if (!(READ in object)) return undefined;
    pending.push(object as PendingFile);
    // Do not look inside: a pending form throws when its fields are read.
    return object;
  });
  if (pending.length === 0) return args;

  const files = new Map<object, object>();
  for (const placeholder of pending) files.set(placeholder, await placeholder[READ]());
  return deepReplace(args, (object) => files.get(object));
}
