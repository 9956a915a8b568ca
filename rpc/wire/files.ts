// How files cross. forms_wire_test.ts pins it.

/** The header that a multipart call needs, since no form can set it. Its value is the call's mark. */
export const NONCE_HEADER = "x-rpc";

/** The header of an answer that is a file. It has the file's facts, as percent-encoded JSON. */
export const FILE_HEADER = "x-rpc-file";

/** The first part of a multipart call. Each other part is a file, and is named by its number. */
export const ARGS_PART = "args";

/** The most files in one call. */
export const MAX_FILES = 100;

/** All of a file but its bytes. They go as JSON, since runtimes change a name that is in a header. */
export interface FileMetadata {
  readonly type: string;
  /** A `Blob` has neither of these. */
  readonly name?: string;
  readonly lastModified?: number;
}

/** What stands for a file in the arguments. */
export interface FilePlaceholder extends FileMetadata {
  /** The file's number. */
  readonly $file: number;
  /** Made at random for the call, so that no data can pass for a placeholder. */
  readonly mark: string;
}

/** Whether a value is a `Blob` or a `File`, of any realm. One with `toJSON` has chosen to go as data. */
export function isFile(value: unknown): value is Blob {
  const isBlob = (globalThis.Blob && value instanceof Blob) || hasTag(value, "Blob") ||
    hasTag(value, "File");
  return isBlob && !("toJSON" in (value as Blob));
}

export function getFileMetadata(blob: Blob): FileMetadata {
  const { type, name = "", lastModified } = blob as File;
  // `Bun.file` is no `File`, and has its whole path for a name.
  const isNamed = (globalThis.File && blob instanceof File) || hasTag(blob, "File");
  return isNamed ? { name, type, lastModified } : { type };
}

/** A `File` with these facts, or a `Blob` if they have no name. */
export function createFile(parts: BlobPart[], { name, ...options }: FileMetadata): Blob {
  const file = name === undefined ? new Blob(parts, options) : new File(parts, name, options);
  // Bun adds a charset to some types, for which a schema would then refuse the file.
  const hasAddedParameter = file.type.startsWith(`${options.type};`);
  return hasAddedParameter ? Object.defineProperty(file, "type", { value: options.type }) : file;
}

function hasTag(value: unknown, tag: string): boolean {
  return (value as Partial<Record<symbol, unknown>> | undefined)?.[Symbol.toStringTag] === tag;
}
