/** Adds to a header that is a list of names, such as `Vary`, those that it lacks. */
export function addToList(headers: Headers, header: string, names: string): void {
  headers.set(header, eachOnce(`${headers.get(header) ?? ""},${names}`));
}

/** A list of names with commas between, less its repeats. */
export function eachOnce(list: string): string {
  const names = list.split(",").map((name) => name.trim()).filter(Boolean);
  return [...new Map(names.map((name) => [name.toLowerCase(), name])).values()].join(", ");
}
