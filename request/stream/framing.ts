// Splits a stream's text into events or lines, regardless of where its chunks begin and end.
import { createDetachedError } from "../errors/request_error.ts";
import { EVENT_STREAM, JSON_LINES } from "../media_types.ts";

/** A server-sent event. */
export interface ServerEvent {
  /** The event's type, or `"message"` if it has none. */
  readonly event: string;
  /** The event's `data` lines, joined with `\n`. */
  readonly data: string;
  /** The most recent `id` in the stream, or `""` if there has been none. */
  readonly id: string;
}

/**
 * An incremental parser. Call it with each chunk of text, and with `undefined` at the end. It
 * pushes each complete item onto `output`.
 */
export type Framer = (text: string | undefined, output: ServerEvent[]) => void;

/** The maximum length of one item, so that a stream without line breaks cannot exhaust memory. */
const MAX_LENGTH = 16_777_216;

/** The `accept` headers for SSE only, and for every supported stream format. */
export const ACCEPT_EVENTS = "text/event-stream";
export const ACCEPT_STREAMS = "text/event-stream, application/x-ndjson, application/jsonl";

/** Creates a framer for server-sent events. Returns `undefined` for any other content type. */
export function createEventFramer(type: string): Framer | undefined {
  return EVENT_STREAM.test(type) ? createSSEParser() : undefined;
}

/**
 * Creates a framer for SSE, NDJSON or JSON Lines. Returns `undefined` for any other content type.
 */
export function createFramer(type: string): Framer | undefined {
  if (!JSON_LINES.test(type)) return createEventFramer(type);
  return createLineSplitter(
    (data, output) => output.push({ event: "message", data, id: "" }),
    true,
  );
}

/** Parses SSE as the HTML standard specifies, so an unterminated last event is dropped. */
function createSSEParser(): Framer {
  let data: string | undefined;
  let event = "";
  let id = "";
  return createLineSplitter((line, output) => {
    if (line === "") {
      if (data !== undefined) output.push({ event: event || "message", data, id });
      data = undefined;
      event = "";
      return;
    }
    const colon = line.indexOf(":");
    const name = colon < 0 ? line : line.slice(0, colon);
    const value = colon < 0 ? "" : line.slice(line[colon + 1] === " " ? colon + 2 : colon + 1);
    if (name === "data") data = checkLength(data === undefined ? value : `${data}\n${value}`);
    else if (name === "event") event = value;
    else if (name === "id" && !value.includes("\0")) id = value;
  }, false);
}

/**
 * Splits text on CR, LF or CRLF. With `canEndWithoutNewline`, an unterminated last line is emitted
 * too.
 */
function createLineSplitter(
  onLine: (line: string, output: ServerEvent[]) => void,
  canEndWithoutNewline: boolean,
): Framer {
  let partialLine = "";
  let isAfterCR = false;
  return (text, output) => {
    if (text === undefined) return canEndWithoutNewline ? onLine(partialLine, output) : undefined;
    if (text === "") return;
    // Search only the new chunk, so that a long line takes linear time.
    const chunk = isAfterCR && text[0] === "\n" ? text.slice(1) : text;
    // Splitting on a string instead of the regex saves about 5% of the CPU time per event, in a
    // burst on loopback on Deno 2.9 (nothing measurable on Node 20).
    const pieces = chunk.split(chunk.includes("\r") ? /\r\n?|\n/ : "\n");
    isAfterCR = text.endsWith("\r");
    const remainder = pieces.pop()!;
    for (const piece of pieces) {
      onLine(checkLength(partialLine + piece), output);
      partialLine = "";
    }
    partialLine = checkLength(partialLine + remainder);
  };
}

function checkLength(text: string): string {
  if (text.length <= MAX_LENGTH) return text;
  throw createDetachedError(
    { state: `an item of the stream is longer than ${MAX_LENGTH} characters` },
    RangeError,
  );
}
