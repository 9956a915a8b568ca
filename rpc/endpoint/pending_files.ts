// An uploaded file is read only once the guards have passed. Until then a placeholder stands for it.
import type { Args } from "@hulla/api";
import { replaceIn } from "../wire/replace_in.ts";

/** Where a placeholder has the function that reads its file. No caller can send a symbol. */
const READ: unique symbol = /* @__PURE__ */ Symbol.for("@hulla/api-rpc/read-file");

interface PendingFile {
  readonly [READ]: () => Promise<Blob>;
}

/** A placeholder that shows `facts` to middleware and guards. */
export function createPendingFile(metadata: object, read: () => Promise<Blob>): object {
  return { ...metadata, [READ]: read };
}

/** The arguments, with each placeholder's file in its place. */
export async function readPendingFiles(args: Args): Promise<Args> {
  const pending: PendingFile[] = [];
  replaceIn(args, (object) => {
    if (READ in object) pending.push(object as PendingFile);
    return undefined;
  });
  if (pending.length === 0) return args;

  const files = new Map<object, Blob>();
  for (const placeholder of pending) files.set(placeholder, await placeholder[READ]());
  return replaceIn(args, (object) => files.get(object));
}
