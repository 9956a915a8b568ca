/** A key as one step of a JSON pointer. */
export function escapePointerSegment(key: string): string {
  return key.replaceAll("~", "~0").replaceAll("/", "~1");
}
