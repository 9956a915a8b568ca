import type { RequestConfig } from "../config.ts";

/** `RequestInit` plus `url`, `params`, `data`, `timeout`, `fetch` and `serializer`. */
export type TypedRequestConfig<Method extends string = string, Url extends string | URL = string> =
  & RequestConfig<Method, Url>
  & ParamsField<Url>
  & FitsUrlParams<Url>;

/**
 * A config's `params` take values with `toJSON`, and must still fit {@linkcode UrlParams}, which do not.
 * What is written has to suit each part of an intersection, so it is checked as ever.
 * @internal
 */
export interface FitsUrlParams<Url> {
  // deno-lint-ignore no-explicit-any -- no other type is both the wider and the narrower one
  params?: { [Name in PathNames<Url> | OptionalNames<Url>]?: any } | undefined;
}

/** A value for a name in a url's path. */
export type PathValue = string | number | bigint | boolean | Date;

/** A value for a name in a url's query. `undefined` and `null` drop the key; an array repeats it. */
export type QueryValue = PathValue | null | undefined | readonly (PathValue | null | undefined)[];

/**
 * A date library's value, or any other that is sent as what its `toJSON` gives.
 * @internal
 */
export interface WithToJSON {
  toJSON(): string | number | boolean | null;
}

/** The `params` of the template `Url`: its path's names are required, its query's optional. */
export type UrlParams<Url> =
  & { [Name in PathNames<Url>]: PathValue }
  & { [Name in OptionalNames<Url>]?: QueryValue };

/**
 * All that a template takes: {@linkcode UrlParams}, values with `toJSON`, and in the query `Nested`.
 * @internal
 */
export type TemplateParams<Url, Nested = never> = ParamsNamed<
  PathNames<Url>,
  OptionalNames<Url>,
  Nested
>;

/** @internal */
export type ParamsNamed<InPath extends string, InQuery extends string, Nested> =
  & { [Name in InPath]: PathValue | WithToJSON }
  & { [Name in InQuery]?: QueryItem | readonly QueryItem[] | Nested };

/** @internal */
export type QueryItem = PathValue | WithToJSON | null | undefined;

/**
 * The `params` key of a config: required if the path has names, and open if the url is no literal.
 * `Given` holds the names that were passed, so that strays are refused even from a variable.
 * @internal
 */
export type ParamsField<Url, Given extends PropertyKey = never, Nested = never> = string extends Url
  ? unknown
  : Url extends URL ? unknown
  : FieldNamed<PathNames<Url>, OptionalNames<Url>, Given, Nested>;

/**
 * A template without the segments before its first name, so that urls which end alike share the work.
 * @internal
 */
export type FromFirstName<Url> = Url extends `${string}${"?" | "#"}${string}/:${string}` ? Url
  : Url extends `${string}/:${infer Rest}` ? `/:${Rest}`
  : Url;

/** @internal */
export type FieldNamed<
  InPath extends string,
  InQuery extends string,
  Given extends PropertyKey,
  Nested,
> = [InPath] extends [never]
  ? { params?: ExactParams<InPath, InQuery, Given, Nested> | URLSearchParams | undefined }
  : { params: ExactParams<InPath, InQuery, Given, Nested> };

/** @internal */
export type ExactParams<
  InPath extends string,
  InQuery extends string,
  Given extends PropertyKey,
  Nested,
> = [Given] extends [InPath | InQuery] ? ParamsNamed<InPath, InQuery, Nested>
  :
    & ParamsNamed<InPath, InQuery, Nested>
    & Record<Exclude<Given, InPath | InQuery>, { "Not named in the url": never }>;

// These mirror `expand` in template.ts. One table of templates tests both.

/** @internal */
export type PathNames<Url> = NamesAfterSlashes<Before<Before<Url, "#">, "?">, false>;

/**
 * A segment that ends in a colon, such as `/:smile:`, is left as it is unless it is given a value.
 * @internal
 */
export type OptionalNames<Url> =
  | QueryNames<Url>
  | NamesAfterSlashes<Before<Before<Url, "#">, "?">, true>;

/** @internal */
export type QueryNames<Url> = Before<Url, "#"> extends `${string}?${infer Query}` ? BareNames<Query>
  : never;

/** @internal */
export type Before<Text, Mark extends string> = Text extends `${infer Head}${Mark}${string}` ? Head
  : Text;

/** @internal */
export type NamesAfterSlashes<Path, EndsInColon> = Path extends `${string}/:${infer Rest}` ?
    | (Rest extends `${Digit}${string}` ? never
      : (Before<Rest, "/"> extends `${string}:` ? true : false) extends EndsInColon
        ? Exclude<LeadingWord<Rest>, "">
      : never)
    | NamesAfterSlashes<Rest, EndsInColon>
  : never;

/** @internal */
export type LeadingWord<Text, Word extends string = ""> = Text extends `${infer Char}${infer Rest}`
  ? "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789_" extends
    `${string}${Char}${string}` ? LeadingWord<Rest, `${Word}${Char}`>
  : Word
  : Word;

/** @internal */
export type Digit = 0 | 1 | 2 | 3 | 4 | 5 | 6 | 7 | 8 | 9;

/** @internal */
export type BareNames<Query extends string> = Query extends `${infer First}&${infer Rest}`
  ? BareNames<First> | BareNames<Rest>
  : Query extends "" | `${string}=${string}` ? never
  : Query;
