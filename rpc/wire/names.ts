/** Whether the name of a router or a route is one segment of a URL, as it is. */
export function isSafeName(name: string): boolean {
  return /^[\w$.~-]+$/.test(name) && name !== "." && name !== "..";
}
