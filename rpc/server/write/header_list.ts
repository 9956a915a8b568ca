/** Adds to a header that is a list of names, such as `Vary`, those that it lacks. */
export function appendUnique(headers: Headers, header: string, names: string): void {
  headers.set(header, dedupeList(`${headers.get(header) ?? ""},${names}`));
}

/** A list of names with commas between, less its repeats. */
export function dedupeList(list: string): string {
  const names = list.split(",").map((name) => name.trim()).filter(Boolean);
  return [...new Map(names.map((name) => [name.toLowerCase(), name])).values()].join(", ");
}
