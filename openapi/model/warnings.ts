/** Something that a document says, and that the generated file does not honour. */
export interface Warning {
  /** What it has in common with others. It is not shown. */
  readonly kind: string;
  /** An operation, such as `GET /orders`, or a place in a file. */
  readonly place: string;
  /** All that there is to say, the place included. */
  readonly text: string;
}

/** Reports what cannot be honoured. */
export type Warn = (warning: Warning) => void;

/** The same, for a place that is known already. */
export type LocalWarn = (kind: string, message: string) => void;

const MAX_EXTRA_PLACES = 3;

/** A {@linkcode LocalWarn} whose warnings start with `place`. */
export function createLocalWarn(place: string, warn: Warn): LocalWarn {
  return (kind, message) => warn({ kind, place, text: `${place}: ${message}` });
}

/** One line for each kind: its first warning, and then a count and a few more places. */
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
