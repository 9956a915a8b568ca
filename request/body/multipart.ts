/** One part of a multipart body. */
export interface Part {
  readonly name: string;
  readonly content: BlobPart;
  readonly type?: string | undefined;
  /** If set, the part is a file. */
  readonly filename?: string | undefined;
}

/**
 * Builds a multipart body as a blob whose `type` contains the boundary. `FormData` is not enough,
 * because it cannot set a content type on a part that is not a file.
 */
export function toMultipart(parts: Part[]): Blob {
  const { pieces, type } = toMultipartPieces(parts);
  return new Blob(pieces, { type });
}

/** Builds a multipart body as a list of pieces to concatenate, plus its content type. */
export function toMultipartPieces(parts: Part[]): { pieces: BlobPart[]; type: string } {
  const boundary = `boundary${globalThis.crypto?.randomUUID?.() ?? Math.random()}`;
  const pieces = parts.flatMap(({ name, content, type, filename }) => [
    `--${boundary}\r\nContent-Disposition: form-data; name=${quote(name)}`,
    filename === undefined ? "" : `; filename=${quote(filename)}`,
    type ? `\r\nContent-Type: ${type.replace(/[\r\n]/g, "")}\r\n\r\n` : "\r\n\r\n",
    content,
    "\r\n",
  ]);
  return {
    pieces: [...pieces, `--${boundary}--\r\n`],
    type: `multipart/form-data; boundary=${boundary}`,
  };
}

/** Converts a file to a part. `type` is the fallback for a file without a type. */
export function toFilePart(name: string, file: Blob, type = "application/octet-stream"): Part {
  return { name, content: file, type: file.type || type, filename: (file as File).name ?? "blob" };
}

function quote(text: string): string {
  return `"${text.replace(/["\r\n]/g, encodeURIComponent)}"`;
}
