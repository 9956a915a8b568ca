// Cuts the text of a stream into its items, however that text was split.
import { fault } from "../errors/fault.ts";
import { EVENT_STREAM, JSON_LINES } from "../media_types.ts";

/** A server-sent event. */
export interface ServerEvent {
  /** Its name, which is `"message"` by default. */
  readonly event: string;
  /** Its `data` lines, joined by line feeds. */
  readonly data: string;
  /** The last `id` so far in the stream, or `""`. */
  readonly id: string;
}

/** Takes a stream's text piece by piece, and then `undefined`. Each complete item goes into `found`. */
export type Framer = (text: string | undefined, found: ServerEvent[]) => void;

/** The most characters in one item, so that a stream with no line end cannot fill memory. */
const MAX_LENGTH = 16_777_216;

/** What a request for a stream asks for. */
export const ACCEPT_EVENTS = "text/event-stream";
export const ACCEPT_STREAMS = "text/event-stream, application/x-ndjson, application/jsonl";

/** The framer for server-sent events, if that is the content type. */
export function eventFramer(type: string): Framer | undefined {
  return EVENT_STREAM.test(type) ? events() : undefined;
}

/** The framer for any content type that is a stream of items. */
export function anyFramer(type: string): Framer | undefined {
  if (!JSON_LINES.test(type)) return eventFramer(type);
  return lines((data, found) => found.push({ event: "message", data, id: "" }), true);
}

/** By the HTML standard, which drops an event that the stream ends in the middle of. */
function events(): Framer {
  let data: string | undefined;
  let event = "";
  let id = "";
  return lines((line, found) => {
    if (line === "") {
      if (data !== undefined) found.push({ event: event || "message", data, id });
      data = undefined;
      event = "";
      return;
    }
    const colon = line.indexOf(":");
    const name = colon < 0 ? line : line.slice(0, colon);
    const value = colon < 0 ? "" : line.slice(line[colon + 1] === " " ? colon + 2 : colon + 1);
    if (name === "data") data = withinLimit(data === undefined ? value : `${data}\n${value}`);
    else if (name === "event") event = value;
    else if (name === "id" && !value.includes("\0")) id = value;
  }, false);
}

/** A line ends in CR, LF or both. With `keepsLast`, the last one needs no end. */
function lines(onLine: (line: string, found: ServerEvent[]) => void, keepsLast: boolean): Framer {
  let started = "";
  let isAfterCR = false;
  return (text, found) => {
    if (text === undefined) return keepsLast ? onLine(started, found) : undefined;
    if (text === "") return;
    // Only the new text is searched, so that a long line takes linear time.
    const fresh = isAfterCR && text[0] === "\n" ? text.slice(1) : text;
    const pieces = fresh.split(fresh.includes("\r") ? /\r\n?|\n/ : "\n");
    isAfterCR = text.endsWith("\r");
    const unended = pieces.pop()!;
    for (const piece of pieces) {
      onLine(withinLimit(started + piece), found);
      started = "";
    }
    started = withinLimit(started + unended);
  };
}

function withinLimit(text: string): string {
  if (text.length <= MAX_LENGTH) return text;
  throw fault(
    { state: `an item of the stream is longer than ${MAX_LENGTH} characters` },
    RangeError,
  );
}
