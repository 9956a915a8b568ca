// An operation's rule, before emit/rules.ts removes its defaults. request/openapi/rules.ts defines the stored format.

/** How one value is written. It is empty where that is the default. */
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

/** All that there is to say of an operation, defaults included. */
export interface FullRule {
  /** Its parameters, and its form's fields. */
  fields: { location: string; name: string; style: Style; isNested: boolean }[];
  body?: string;
  /** Whether its form may have fields that are not listed, which the defaults would apply to. */
  hasOpenForm?: boolean;
  /** Empty for the usual one. */
  accept: string;
  /** By the status of each success that may have a body. */
  read: Record<string, ReadMode>;
  failures: string[];
}
