// The format of file uploads and downloads. formats_wire_test.ts pins it.

/**
 * Required on a multipart call as a CSRF defence, because an HTML form cannot set a header. Its
 * value is the nonce in the call's placeholders.
 */
export const NONCE_HEADER = "x-rpc";

/**
 * Marks a response as a file. Its value is the {@linkcode FileMetadata}, as percent-encoded JSON.
 */
export const FILE_HEADER = "x-rpc-file";

/** The name of a multipart call's first part. Every other part is a file, named by its index. */
export const ARGS_PART = "args";

/** The maximum number of files in one call. */
export const MAX_FILES = 100;

/** Sent as JSON, because runtimes alter a file name that is sent in a multipart header. */
export interface FileMetadata {
  readonly type: string;
  /** `name` and `lastModified` are absent for a plain `Blob`. */
  readonly name?: string;
  readonly lastModified?: number;
}

/** Replaces a file in the serialized arguments. */
export interface FilePlaceholder extends FileMetadata {
  /** The file's index, which is also the name of its part. */
  readonly $file: number;
  /** A random nonce for this call, so that user data is never mistaken for a placeholder. */
  readonly mark: string;
}

/** Whether a value is a `Blob` or a `File`, from any realm. One with `toJSON` is sent as data. */
export function isFile(value: unknown): value is Blob {
  const isBlob = (globalThis.Blob && value instanceof Blob) || hasTag(value, "Blob") ||
    hasTag(value, "File");
  return isBlob && !("toJSON" in (value as Blob));
}

export function getFileMetadata(blob: Blob): FileMetadata {
  const { type, name = "", lastModified } = blob as File;
  // `Bun.file()` is not a `File`, and its `name` is the full path, which must not be sent.
  const isNamed = (globalThis.File && blob instanceof File) || hasTag(blob, "File");
  return isNamed ? { name, type, lastModified } : { type };
}

/** Creates a `File`, or a `Blob` if the metadata has no name. */
export function createFile(parts: BlobPart[], { name, ...options }: FileMetadata): Blob {
  const file = name === undefined ? new Blob(parts, options) : new File(parts, name, options);
  // Bun appends a charset to some MIME types, which would fail a schema's check of the type.
  const hasAddedParameter = file.type.startsWith(`${options.type};`);
  return hasAddedParameter ? Object.defineProperty(file, "type", { value: options.type }) : file;
}

function hasTag(value: unknown, tag: string): boolean {
  return (value as Partial<Record<symbol, unknown>> | undefined)?.[Symbol.toStringTag] === tag;
}
