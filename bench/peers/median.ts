/** The middle one of the items, by `size`. */
export function median<T>(items: T[], size: (item: T) => number = Number): T {
  const sorted = [...items].sort((x, y) => size(x) - size(y));
  return sorted[Math.floor(items.length / 2)]!;
}
