import type { Node } from "./node.ts";

/** Reads members sequentially, so that schemas are named in the same order on every run. */
export async function readMembers<T>(
  members: [string, Node][],
  read: (member: Node) => Promise<T>,
): Promise<Record<string, T>> {
  const entries: [string, T][] = [];
  for (const [key, member] of members) entries.push([key, await read(member)]);
  return Object.fromEntries(entries);
}

/** Returns `title`, `summary` and `description` as strings, and `deprecated`. */
export function readAnnotations(node: Node): Record<string, unknown> {
  const annotations = node.pick(["deprecated"]);
  for (const key of ["title", "summary", "description"]) {
    const { value } = node.at(key) ?? {};
    if (value !== undefined && typeof value !== "object") annotations[key] = `${value}`;
  }
  return annotations;
}
