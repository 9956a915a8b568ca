/** One part of a multipart body. */
export interface Part {
  readonly name: string;
  readonly content: BlobPart;
  readonly type?: string | undefined;
  /** Makes the part a file. */
  readonly filename?: string | undefined;
}

/** A multipart body, as a blob whose type holds the boundary. `FormData` cannot type a part that is no file. */
export function toMultipart(parts: Part[]): Blob {
  const { pieces, type } = piecesOf(parts);
  return new Blob(pieces, { type });
}

/** The same as the pieces that follow one another, and their content type. */
export function piecesOf(parts: Part[]): { pieces: BlobPart[]; type: string } {
  const boundary = `boundary${globalThis.crypto?.randomUUID?.() ?? Math.random()}`;
  const pieces = parts.flatMap(({ name, content, type, filename }) => [
    `--${boundary}\r\nContent-Disposition: form-data; name=${quoted(name)}`,
    filename === undefined ? "" : `; filename=${quoted(filename)}`,
    type ? `\r\nContent-Type: ${type.replace(/[\r\n]/g, "")}\r\n\r\n` : "\r\n\r\n",
    content,
    "\r\n",
  ]);
  return {
    pieces: [...pieces, `--${boundary}--\r\n`],
    type: `multipart/form-data; boundary=${boundary}`,
  };
}

/** A file as a part. `type` stands in where it has none of its own. */
export function filePart(name: string, file: Blob, type = "application/octet-stream"): Part {
  return { name, content: file, type: file.type || type, filename: (file as File).name ?? "blob" };
}

function quoted(text: string): string {
  return `"${text.replace(/["\r\n]/g, encodeURIComponent)}"`;
}
