import type { HeadersSource } from "../config.ts";

/**
 * Lays `source` over `headers`, whose names are in lower case. `undefined` removes a header. A record
 * rather than `Headers`, since any client takes one, and a wrapper can spread it.
 */
export function mergeHeaders(
  headers: Record<string, string>,
  source: HeadersSource | null | undefined,
): void {
  if (!source) return;
  // A list may repeat a name to give it several values.
  const listed = Symbol.iterator in source && new Set<string>();
  const pairs = (listed ? source : Object.entries(source)) as Iterable<
    [string, string | undefined]
  >;
  for (const [spelling, value] of pairs) {
    const name = spelling.toLowerCase();
    // Refused here, because the platform's own error would repeat the value, which may be a secret.
    if (/[^\t -\xff]/.test(value!)) {
      throw new TypeError(`the header "${name}" has a line break or another invalid character`);
    }
    if (value == null) delete headers[name];
    else headers[name] = (listed && listed.has(name) ? headers[name] + ", " : "") + value;
    if (listed && value != null) listed.add(name);
  }
}
