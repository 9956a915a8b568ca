// Users commit generated files that contain these rules, so this is a stored format. Members can be
// added, but an existing one must never change its meaning.

/** How one parameter or form field is serialized. */
export interface Style {
  /**
   * OpenAPI's `style`.
   * @default "simple" in a path or a header, otherwise "form"
   */
  readonly style?:
    | "simple"
    | "label"
    | "matrix"
    | "form"
    | "spaceDelimited"
    | "pipeDelimited"
    | "deepObject"
    | "cookie";
  /**
   * OpenAPI's `explode`.
   * @default true for the styles "form" and "cookie", otherwise false
   */
  readonly explode?: boolean;
  /**
   * Leaves reserved characters unencoded, except those that would end the value.
   * @default false
   */
  readonly allowReserved?: boolean;
  /**
   * Lets a path parameter contain slashes, as GitHub's `x-multi-segment` does.
   * @default false
   */
  readonly multiSegment?: boolean;
  /** The value's media type. With a JSON type, the value is serialized as JSON. */
  readonly contentType?: string;
}

/**
 * How a successful response's body is read.
 *
 * - `json`, `text` and `blob`: as that type, whatever the content type.
 * - `none`: the body is discarded, and the result is `undefined`.
 * - `string`: as text, which is unquoted if the server sent it as a JSON string.
 * - `byType`: as JSON, text or a `Blob`, depending on the content type.
 * - `jsonOrText` and `jsonOrOther`: for an underspecified body. They also depend on the content type,
 *   but return invalid JSON as text instead of throwing. `jsonOrText` never returns a `Blob`.
 * - `stringOrBlob` and `jsonOrTextOrBlob`: like `string` and `jsonOrText` if the content type is JSON
 *   or text, and otherwise as a `Blob`.
 */
export type Reading =
  | "json"
  | "jsonOrText"
  | "jsonOrOther"
  | "text"
  | "string"
  | "stringOrBlob"
  | "jsonOrTextOrBlob"
  | "blob"
  | "none"
  | "byType";

/** The rules for one operation, where they differ from the document's defaults. */
export interface OperationRule {
  /** The styles of path parameters, by name. */
  readonly path?: Readonly<Record<string, Style>>;
  /** The styles of query parameters, by name. */
  readonly query?: Readonly<Record<string, Style>>;
  /** The styles of header parameters, by name. */
  readonly header?: Readonly<Record<string, Style>>;
  /** The styles of cookie parameters, by name. */
  readonly cookie?: Readonly<Record<string, Style>>;
  /**
   * The styles of a URL-encoded form's fields, by name. Without a `style`, an object is sent as
   * JSON.
   */
  readonly form?: Readonly<Record<string, Style>>;
  /**
   * The styles of a multipart body's parts, by name. Without a `style`, an object is sent as JSON.
   */
  readonly multipart?: Readonly<Record<string, Style>>;
  /**
   * The request body's media type, unless the call passes `contentType`. If it contains `*`, a
   * `Blob`'s own type is used.
   */
  readonly body?: string;
  /** The `Accept` header. An empty string selects the library's default. */
  readonly accept?: string;
  /** How to read a successful response: one mode for all, or one per status code or `"2XX"`. */
  readonly read?: Reading | Readonly<Record<string, Reading>>;
  /**
   * The error statuses that have their own response, if the operation also has a range such as
   * `"4XX"`, or `"default"`.
   */
  readonly failures?: readonly string[];
}

/**
 * The run-time information that types cannot provide: how to serialize each operation's parameters
 * and body, and how to read its response.
 */
export interface Rules {
  /** Defaults for the whole document, where they differ from OpenAPI's. */
  readonly defaults?: {
    /** The style of arrays and objects in the query string. */
    readonly query?: Style;
    /** The style of arrays and objects in a URL-encoded form. */
    readonly form?: Style;
    /**
     * The media type of request bodies.
     * @default "application/json"
     */
    readonly body?: string;
    /** The `Accept` header. Without it, requests prefer JSON, as with `resolve`. */
    readonly accept?: string;
    /**
     * How to read a successful response.
     * @default "json"
     */
    readonly read?: Reading;
  };
  /**
   * The rules for individual operations, keyed by method and path, such as `"get /orders/{id}"`.
   */
  readonly operations?: Readonly<Record<string, OperationRule>>;
}

/**
 * Looks up a style. It ignores inherited keys, because the caller's `name` could be `constructor`.
 */
export function getStyle(
  styles: Readonly<Record<string, Style>> | undefined,
  name: string,
): Style | undefined {
  return styles && Object.hasOwn(styles, name) ? styles[name] : undefined;
}
