// The limits on a document's size. docs/openapi.md lists them.

/** The maximum size of one file, in bytes. */
export const MAX_BYTES = 100 * 1024 * 1024;

/** The maximum number of values that one file's YAML aliases may repeat. */
export const MAX_ALIASED_VALUES = 1_000_000;

/** The maximum nesting depth of one file. */
export const MAX_DEPTH = 200;

/**
 * The maximum number of objects in a document, with `$ref`s to responses and parameters inlined.
 */
export const MAX_OBJECTS = 3_000_000;

/** The maximum number of files in a document. */
export const MAX_FILES = 20_000;

/** The timeout for one download, in milliseconds. */
export const DOWNLOAD_TIMEOUT = 60_000;
