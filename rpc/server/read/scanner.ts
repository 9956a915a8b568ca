import { HTTPException } from "../common/http_exception.ts";
import {
  assertEmptyAsDeclared,
  concatBytes,
  getUnreadBody,
  tooLargeError,
  toReadError,
} from "./body.ts";

const CR = 13;

/**
 * A byte sequence to search for. It must start with a carriage return. A simpler search, from one
 * carriage return to the next, took 5 to 8 times the CPU on loopback for an upload that consists of
 * them (Deno 2.9 and Node 20).
 */
export class Delimiter {
  readonly bytes: Uint8Array;
  /** The Boyer-Moore-Horspool shift table, indexed by the last byte of the current window. */
  readonly #skips: Uint8Array;

  constructor(text: string) {
    this.bytes = new TextEncoder().encode(text);
    const last = this.bytes.length - 1;
    this.#skips = new Uint8Array(256).fill(last + 1);
    for (let index = 0; index < last; index++) this.#skips[this.bytes[index]!] = last - index;
  }

  /** Returns the index of the first match in `chunk`, or -1. */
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

  /** For a chunk with no match: how many leading bytes cannot start a match in the next chunk. */
  getSafeLength(chunk: Uint8Array): number {
    const start = chunk.indexOf(CR, Math.max(0, chunk.length - this.bytes.length + 1));
    return start < 0 ? chunk.length : start;
  }
}

/** Reads a body from one delimiter to the next, at most one chunk ahead. */
export class Scanner {
  readonly #request: Request;
  readonly #body: ReadableStream<Uint8Array> | null;
  readonly #maxBytes: number;
  #size = 0;
  #buffer: Uint8Array;

  /** `prefix` is read as if it came before the body. */
  constructor(request: Request, maxBytes: number, prefix: Uint8Array) {
    this.#request = request;
    this.#body = getUnreadBody(request);
    this.#maxBytes = maxBytes;
    this.#buffer = prefix;
  }

  /** Passes everything before the next `delimiter` to `onPiece`, then skips the delimiter. */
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

  /** Returns the next bytes without consuming them. */
  async peek(length: number): Promise<Uint8Array> {
    while (this.#buffer.length < length) await this.#readMore();
    return this.#buffer.subarray(0, length);
  }

  /** Reads and discards the rest of the body. */
  async skipRest(): Promise<void> {
    let chunk = await this.#nextChunk();
    while (chunk) chunk = await this.#nextChunk();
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

  /**
   * Releases the lock after each read, so that `drainBody` can take over if the call is rejected.
   */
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
