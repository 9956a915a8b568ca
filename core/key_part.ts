// Users persist keys, so the forms made here are a stored format: see docs/keys.md.

/** Called with the kind of a value that a cache cannot tell from another. */
export type OnOpaque = (kind: string) => unknown;

/** Stands in a key for what JSON cannot hold. One string, so that no cache matches a part of it. */
export function marker(text: string): object {
  return { $hulla: text };
}

/** JSON with sorted object keys: equal for equal key parts. */
export function canonical(part: unknown): string {
  return JSON.stringify(
    part,
    (_, value) =>
      Object(value) !== value || Array.isArray(value)
        ? value
        : Object.fromEntries(Object.keys(value).sort().map((key) => [key, value[key]])),
  );
}

/** A value in a form that TanStack Query and SWR both hash by content; itself, if it is one. */
export function toKeyPart(value: unknown, onOpaque: OnOpaque, parents: unknown[] = []): unknown {
  const kind = Object.prototype.toString.call(value).slice(8, -1);
  const inner = (item: unknown): unknown => toKeyPart(item, onOpaque, [...parents, value]);
  const listed = (items: Iterable<unknown>): string[] =>
    Array.from(items, (item) => canonical(inner(item) ?? null));

  if (value == null || /^(String|Boolean|Date)$/.test(kind) || Number.isFinite(value)) return value;
  if (/^(Number|BigInt)$/.test(kind)) return marker(`${kind}(${value})`);
  if (parents.includes(value)) return onOpaque("cycle");
  if (/^(Map|Set)$/.test(kind)) return marker(`${kind}(${listed(value as []).sort()})`);
  if (kind === "URLSearchParams") {
    const params = new URLSearchParams(value as URLSearchParams);
    params.sort(); // By name only: the order of one name's values means something.
    return marker(`${kind}(${params})`);
  }
  const object = value as Record<string, unknown>;
  // Bun gives FormData a `toJSON`, which says nothing of the files in it.
  if (typeof object.toJSON === "function" && kind !== "FormData") return inner(object.toJSON());

  const isPlain = kind === "Array" ||
    !Object.getPrototypeOf(Object.getPrototypeOf(object) ?? object);
  // An instance of a class is known by its public fields, so it needs some. Bytes are never listed.
  const entries = isPlain || kind === "Object" ? Object.entries(object) : [];
  if (!isPlain && !entries.length) return onOpaque(kind);
  // These must not pass for a marker, or lose a key in TanStack's hash.
  if (entries.some(([key]) => key === "$hulla" || key === "__proto__")) {
    return marker(`Object(${listed(entries).sort()})`);
  }
  const parts = entries.map(([key, item]) => [key, inner(item)] as const);
  if (isPlain && parts.every(([key, part]) => part === object[key])) return value;
  return Object.assign(kind === "Array" ? [] : {}, Object.fromEntries(parts));
}
