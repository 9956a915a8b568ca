// What a document may not exceed. docs/openapi.md states these.

/** The bytes of one file. */
export const MAX_BYTES = 100 * 1024 * 1024;

/** The values that one file's YAML aliases may repeat. */
export const MAX_ALIASED_VALUES = 1_000_000;

/** The levels of nesting in one file. */
export const MAX_DEPTH = 200;

/** The objects of a whole document, once each `$ref` to a response or a parameter is written out. */
export const MAX_OBJECTS = 3_000_000;

/** The files of a whole document. */
export const MAX_FILES = 20_000;

/** Milliseconds for one download. */
export const DOWNLOAD_TIMEOUT = 60_000;
