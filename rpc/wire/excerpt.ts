/** The start of a caller's text, so that an answer which quotes it stays small. */
export function excerpt(text: string, length = 100): string {
  return text.length > length ? `${text.slice(0, length)}…` : text;
}
