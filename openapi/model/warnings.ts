/** A part of a document that is invalid, or that the generated file does not support. */
export interface Warning {
  /** The key that groups similar warnings. It is not shown. */
  readonly kind: string;
  /** An operation, such as `GET /orders`, or a place in a file. */
  readonly place: string;
  /** The full message, including the place. */
  readonly text: string;
}

/** Reports a warning. */
export type Warn = (warning: Warning) => void;

/** Reports a warning at a place that is already known. */
export type LocalWarn = (kind: string, message: string) => void;

const MAX_EXTRA_PLACES = 3;

/** Creates a {@linkcode LocalWarn} whose messages start with `place`. */
export function createLocalWarn(place: string, warn: Warn): LocalWarn {
  return (kind, message) => warn({ kind, place, text: `${place}: ${message}` });
}

/** Returns one line for each kind: its first message, a count, and a few more places. */
export function summarizeWarnings(warnings: Warning[]): string[] {
  const byKind = new Map<string, Map<string, string>>();
  for (const { kind, text, place } of warnings) {
    byKind.set(kind, (byKind.get(kind) ?? new Map()).set(text, place));
  }
  return Array.from(byKind.values(), (placeByText) => {
    const [text] = placeByText.keys();
    if (placeByText.size === 1) return text!;
    const [, ...others] = new Set(placeByText.values());
    const named = others.slice(0, MAX_EXTRA_PLACES).join(", ");
    const where = named &&
      `, also at ${named}${others.length > MAX_EXTRA_PLACES ? " and elsewhere" : ""}`;
    return `${text} (${placeByText.size} of this kind${where})`;
  });
}
