import { HTTPException } from "../common/http_exception.ts";
import { concatBytes, tooLargeError } from "./body.ts";
import { Delimiter, Scanner } from "./scanner.ts";

const BOUNDARY = /;\s*boundary=(?:"([ !#-~]{1,70})"|([!#-:<-~]{1,70}))\s*(?:;|$)/i;
const NAME = /^content-disposition:\s*form-data\s*;\s*name=(?:"([^"]*)"|([^\s";]+))/im;
const DASH = 45;

/** The size limit for a part's headers, and for the preamble before the first part. */
const MAX_HEADER_BYTES = 8192;

// Chunks are moved into a `Blob` at these thresholds, so they can be freed before the file ends.
const BLOB_BYTES = 1_048_576;
const BLOB_PIECES = 1024;

/**
 * A streaming multipart parser: call `nextPart`, then `readBytes` or `readBlobs`. The built-in
 * `formData()` buffers the whole body, and uses several times its size in memory.
 */
export class MultipartReader {
  /** The header block of the current part. */
  partHeaders = "";
  readonly #scanner: Scanner;
  readonly #boundary: Delimiter;
  readonly #endOfHeaders = new Delimiter("\r\n\r\n");
  #isStarted = false;

  constructor(request: Request, maxBytes: number) {
    const [, quoted, bare] = BOUNDARY.exec(request.headers.get("content-type")!) ?? [];
    if (!quoted && !bare) throw new HTTPException(400, "The content type has no valid boundary");
    this.#boundary = new Delimiter(`\r\n--${quoted ?? bare}`);
    // The first boundary may have no line break before it, so supply one.
    this.#scanner = new Scanner(request, maxBytes, new TextEncoder().encode("\r\n"));
  }

  /** Reads the next part's headers, and returns its name, or `undefined` after the last part. */
  async nextPart(): Promise<string | undefined> {
    if (!this.#isStarted) {
      await this.#readHeaderBlock(this.#boundary, "does not start with its boundary");
    }
    this.#isStarted = true;
    const [first, second] = await this.#scanner.peek(2);
    if (first === DASH && second === DASH) {
      // "--" after a boundary closes the body.
      await this.#scanner.skipRest();
      return undefined;
    }

    const headers = await this.#readHeaderBlock(
      this.#endOfHeaders,
      "has a part whose headers are too long",
    );
    this.partHeaders = new TextDecoder().decode(headers);
    const [, quoted, bare] = NAME.exec(this.partHeaders) ?? [];
    return quoted ?? bare ?? "";
  }

  /** Reads the current part's content. Past `maxBytes` it throws a 413 that names `label`. */
  readBytes(maxBytes: number, label: string): Promise<Uint8Array> {
    return this.#readUntil(this.#boundary, maxBytes, () => tooLargeError(maxBytes, label));
  }

  /** Reads the current part's content as a list of blobs. Only the whole body's limit applies. */
  async readBlobs(): Promise<Blob[]> {
    const blobs: Blob[] = [];
    let pieces: Uint8Array[] = [];
    let size = 0;
    const flush = (): void => {
      blobs.push(new Blob(pieces as BlobPart[]));
      pieces = [];
      size = 0;
    };
    await this.#scanner.readUntil(this.#boundary, (piece) => {
      pieces.push(piece);
      size += piece.length;
      if (size >= BLOB_BYTES || pieces.length >= BLOB_PIECES) flush();
    });
    flush();
    return blobs;
  }

  #readHeaderBlock(end: Delimiter, ifTooLong: string): Promise<Uint8Array> {
    return this.#readUntil(
      end,
      MAX_HEADER_BYTES,
      () => new HTTPException(400, `The multipart body ${ifTooLong}`),
    );
  }

  async #readUntil(
    end: Delimiter,
    maxBytes: number,
    createError: () => HTTPException,
  ): Promise<Uint8Array> {
    const pieces: Uint8Array[] = [];
    let size = 0;
    await this.#scanner.readUntil(end, (piece) => {
      size += piece.length;
      if (size > maxBytes) throw createError();
      pieces.push(piece);
    });
    return concatBytes(pieces);
  }
}
