import { HTTPException } from "../common/http_exception.ts";
import {
  assertEmptyAsDeclared,
  concatBytes,
  getUnreadBody,
  tooLargeError,
  toReadError,
} from "./body.ts";

const CR = 13;

/** Bytes to look for. They start with a carriage return. */
export class Delimiter {
  readonly bytes: Uint8Array;
  /** How far a search may move on, by the byte at the end of the place that it has tried (Horspool). */
  readonly #skips: Uint8Array;

  constructor(text: string) {
    this.bytes = new TextEncoder().encode(text);
    const last = this.bytes.length - 1;
    this.#skips = new Uint8Array(256).fill(last + 1);
    for (let index = 0; index < last; index++) this.#skips[this.bytes[index]!] = last - index;
  }

  /** Where it first stands in `chunk`, or -1. */
  findIn(chunk: Uint8Array): number {
    const { bytes } = this;
    const last = bytes.length - 1;
    for (let start = 0; start + last < chunk.length; start += this.#skips[chunk[start + last]!]!) {
      let matched = 0;
      while (matched <= last && chunk[start + matched] === bytes[matched]) matched++;
      if (matched > last) return start;
    }
    return -1;
  }

  /** How much of a chunk that does not hold it cannot be the start of it either. */
  getSafeLength(chunk: Uint8Array): number {
    const start = chunk.indexOf(CR, Math.max(0, chunk.length - this.bytes.length + 1));
    return start < 0 ? chunk.length : start;
  }
}

/** Reads a body from one delimiter to the next, and no further ahead than a chunk. */
export class Scanner {
  readonly #request: Request;
  readonly #body: ReadableStream<Uint8Array> | null;
  readonly #maxBytes: number;
  #size = 0;
  #buffer: Uint8Array;

  /** `lead` is read as if it stood before the body. */
  constructor(request: Request, maxBytes: number, prefix: Uint8Array) {
    this.#request = request;
    this.#body = getUnreadBody(request);
    this.#maxBytes = maxBytes;
    this.#buffer = prefix;
  }

  /** Hands all that comes before the next `delimiter` to `take`, piece by piece, and moves past it. */
  async readUntil(delimiter: Delimiter, onPiece: (piece: Uint8Array) => void): Promise<void> {
    let found = delimiter.findIn(this.#buffer);
    while (found < 0) {
      onPiece(this.#shift(delimiter.getSafeLength(this.#buffer)));
      await this.#readMore();
      found = delimiter.findIn(this.#buffer);
    }
    onPiece(this.#shift(found));
    this.#shift(delimiter.bytes.length);
  }

  /** The next bytes, which stay unread. */
  async peek(length: number): Promise<Uint8Array> {
    while (this.#buffer.length < length) await this.#readMore();
    return this.#buffer.subarray(0, length);
  }

  /** Drops the rest of the body. */
  async skipRest(): Promise<void> {
    while (await this.#nextChunk());
  }

  #shift(length: number): Uint8Array {
    const piece = this.#buffer.subarray(0, length);
    this.#buffer = this.#buffer.subarray(length);
    return piece;
  }

  async #readMore(): Promise<void> {
    const chunk = await this.#nextChunk();
    if (chunk) {
      this.#buffer = this.#buffer.length === 0 ? chunk : concatBytes([this.#buffer, chunk]);
      return;
    }
    if (this.#size === 0) assertEmptyAsDeclared(this.#request);
    throw new HTTPException(400, "The multipart body ends before its closing boundary");
  }

  /** It locks the body only meanwhile, so that the rest of one that is refused can be discarded. */
  async #nextChunk(): Promise<Uint8Array | undefined> {
    const reader = this.#body?.getReader();
    let chunk: Uint8Array | undefined;
    try {
      chunk = (await reader?.read())?.value;
    } catch (error) {
      throw toReadError(error);
    } finally {
      reader?.releaseLock();
    }
    this.#size += chunk?.length ?? 0;
    if (this.#size > this.#maxBytes) throw tooLargeError(this.#maxBytes);
    return chunk;
  }
}
