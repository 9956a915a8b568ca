const SECONDS = /^\d+(\.\d+)?$/;
const STARTS_WITH_WEEKDAY = /^[a-z]{3}/i;
// Matches asctime dates, such as "Sun Nov  6 08:49:37 1994": the only HTTP date format that omits
// "GMT".
const ENDS_IN_YEAR = /:\d\d \d{4}$/;

/**
 * Returns a response's `Retry-After` delay in milliseconds, or `undefined` if it is missing or
 * invalid.
 */
export function parseRetryAfter({ headers }: Response): number | undefined {
  const value = headers.get("retry-after") ?? "";
  if (SECONDS.test(value)) return Number(value) * 1000;
  if (!STARTS_WITH_WEEKDAY.test(value)) return undefined;
  const date = Date.parse(ENDS_IN_YEAR.test(value) ? `${value} GMT` : value);
  return Number.isNaN(date) ? undefined : Math.max(0, date - Date.now());
}
