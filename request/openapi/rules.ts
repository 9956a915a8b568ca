// Generated files hold these, and users commit those files. So this is a stored format: a member may be
// added, but none may change its meaning.

/** How one parameter, or one field of a form, is written. */
export interface Style {
  /** The specification's `style`. By default it is `simple` in a path or a header, and else `form`. */
  readonly style?:
    | "simple"
    | "label"
    | "matrix"
    | "form"
    | "spaceDelimited"
    | "pipeDelimited"
    | "deepObject"
    | "cookie";
  /** The specification's `explode`. By default it is true for `form` and `cookie` alone. */
  readonly explode?: boolean;
  /** Leaves reserved characters unencoded, but for those that would end the value. */
  readonly allowReserved?: boolean;
  /** Lets a path value span segments: GitHub's `x-multi-segment`. */
  readonly multiSegment?: boolean;
  /** The value's own media type. Under a JSON type it goes as JSON. */
  readonly contentType?: string;
}

/**
 * How a successful response's body is read. `string` is text that a server may have quoted as JSON, and
 * `byType` goes by the content type. So do `jsonOrText` and `jsonOrOther`, which are for a body that is
 * declared only vaguely: the first never gives a `Blob`, and both give text that is not the JSON it claims to be.
 * `stringOrBlob` and `jsonOrTextOrBlob` return a `Blob` unless the content type is JSON or text, and
 * otherwise read as `string` and `jsonOrText` do.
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

/** Where one operation differs from the document's defaults. */
export interface OperationRule {
  /** By parameter. */
  readonly path?: Readonly<Record<string, Style>>;
  /** By parameter. */
  readonly query?: Readonly<Record<string, Style>>;
  /** By parameter. */
  readonly header?: Readonly<Record<string, Style>>;
  /** By parameter. */
  readonly cookie?: Readonly<Record<string, Style>>;
  /** By field of a form body. With no `style`, an object goes as JSON. */
  readonly form?: Readonly<Record<string, Style>>;
  /** By part of a multipart body. With no `style`, an object goes as JSON. */
  readonly multipart?: Readonly<Record<string, Style>>;
  /** The body's media type, unless a call names another. One with a `*` leaves it to the `Blob`. */
  readonly body?: string;
  /** The `Accept` header; empty for the usual one. */
  readonly accept?: string;
  /** How to read a success: one way, or by status and `"2XX"`. */
  readonly read?: Reading | Readonly<Record<string, Reading>>;
  /** The failures that have a response of their own, where `"4XX"` or `"default"` covers the rest. */
  readonly failures?: readonly string[];
}

/** What types cannot say: how to write each operation's values, and how to read its response. */
export interface Rules {
  /** What most of the document does, where that is not the specification's default. */
  readonly defaults?: {
    /** For lists and objects in the query. */
    readonly query?: Style;
    /** For lists and objects in a form body. */
    readonly form?: Style;
    readonly body?: string;
    readonly accept?: string;
    readonly read?: Reading;
  };
  /** By method and path, such as `"get /orders/{id}"`. */
  readonly operations?: Readonly<Record<string, OperationRule>>;
}

/** The rule for a name that comes from a caller, and so may be `constructor`. */
export function styleOf(
  styles: Readonly<Record<string, Style>> | undefined,
  name: string,
): Style | undefined {
  return styles && Object.hasOwn(styles, name) ? styles[name] : undefined;
}
