import type { Node } from "./node.ts";

/** Reads members one after another, so that names are given in the same order at each run. */
export async function readMembers<T>(
  members: [string, Node][],
  read: (member: Node) => Promise<T>,
): Promise<Record<string, T>> {
  const entries: [string, T][] = [];
  for (const [key, member] of members) entries.push([key, await read(member)]);
  return Object.fromEntries(entries);
}

/** A title, a summary and a description, as text, and whether it is deprecated. */
export function readAnnotations(node: Node): Record<string, unknown> {
  const annotations = node.pick(["deprecated"]);
  for (const key of ["title", "summary", "description"]) {
    const { value } = node.at(key) ?? {};
    if (value !== undefined && typeof value !== "object") annotations[key] = `${value}`;
  }
  return annotations;
}
