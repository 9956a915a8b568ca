import { createFile, FILE_HEADER, type FileMetadata } from "../wire/files.ts";

/** Reads a file response. For any other response it returns `undefined`. */
export function readFile(response: Response): Promise<File> | undefined {
  const metadata = response.ok && parseFileHeader(response.headers.get(FILE_HEADER));
  if (!metadata) return undefined;
  // The extra "" is for Bun 1.3, where a file built from a single blob inherits that blob's type.
  return response.blob().then((bytes) =>
    createFile([bytes, ""], { name: "blob", ...metadata }) as File
  );
}

/** Returns `undefined` for a malformed header, so the response is treated as an unrelated one. */
function parseFileHeader(header: string | null): FileMetadata | undefined {
  try {
    return header ? JSON.parse(decodeURIComponent(header)) : undefined;
  } catch {
    return undefined;
  }
}
