"use server";
import type { InferResult } from "@hulla/api";
import { type Plain, plain } from "@hulla/control";
import { currentUser } from "../server/cookie.ts";
import { notes } from "../server/notes.ts";

type Cleared = Awaited<InferResult<typeof notes, "call", "clear">>;

/** React sends only plain objects, so the Result goes as its fields. */
export async function clearNotes(): Promise<Plain<Cleared>> {
  return plain(await notes.with({ user: await currentUser() }).call("clear"));
}
