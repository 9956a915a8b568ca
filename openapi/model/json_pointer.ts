/** Escapes a key for use as a segment of a JSON pointer (RFC 6901). */
export function escapePointerSegment(key: string): string {
  return key.replaceAll("~", "~0").replaceAll("/", "~1");
}
