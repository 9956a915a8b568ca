// An operation's rule, before emit/rules.ts removes its defaults. request/openapi/rules.ts defines
// the stored format.

/** How one parameter or form field is serialized. It is empty for the default style. */
export type Style = {
  style?: string;
  explode?: boolean;
  allowReserved?: boolean;
  multiSegment?: boolean;
  contentType?: string;
};

export type ReadMode =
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

/** How to send an operation's request and read its response, including the default settings. */
export interface FullRule {
  /**
   * The parameters and form fields. `isNested` is true if the value may be an array or an object.
   */
  fields: { location: string; name: string; style: Style; isNested: boolean }[];
  body?: string;
  /** Whether the form allows undeclared fields, which `defaults.form` would also apply to. */
  hasOpenForm?: boolean;
  /** The `Accept` header, or `""` for the client's default. */
  accept: string;
  /** How to read the body, by success status. */
  read: Record<string, ReadMode>;
  failures: string[];
}
