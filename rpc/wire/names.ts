/** Whether a router or route name can be used as a URL path segment without escaping. */
export function isSafeName(name: string): boolean {
  return /^[\w$.~-]+$/.test(name) && name !== "." && name !== "..";
}
