import type { HeadersSource } from "./config.ts";

/** Lays `source` over `headers`, name by name. `undefined` removes a header. */
export function mergeHeaders(headers: Headers, source: HeadersSource | null | undefined): void {
  if (!source) return;
  const isList = Symbol.iterator in source;
  const pairs = (isList ? [...source] : Object.entries(source)) as [string, string | undefined][];
  // A list may repeat a name to give it several values.
  if (isList) { for (const [name] of pairs) headers.delete(name); }
  for (const [name, value] of pairs) {
    try {
      if (value == null) headers.delete(name);
      else headers[isList ? "append" : "set"](name, value);
    } catch {
      // The platform's own error would repeat the value, which may be a secret.
      throw new TypeError(`the header "${name}" has a line break or another invalid character`);
    }
  }
}
