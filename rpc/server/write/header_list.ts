/** Appends names to a comma-separated header, such as `Vary`, without duplicates. */
export function appendUnique(headers: Headers, header: string, names: string): void {
  headers.set(header, dedupeList(`${headers.get(header) ?? ""},${names}`));
}

/** Removes duplicates from a comma-separated list, ignoring case. */
export function dedupeList(list: string): string {
  const names = list.split(",").map((name) => name.trim()).filter(Boolean);
  return [...new Map(names.map((name) => [name.toLowerCase(), name])).values()].join(", ");
}
