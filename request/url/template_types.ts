import type { RequestConfig } from "../config.ts";

/**
 * A request config whose `params` are typed from its URL: `RequestInit` plus `url`, `params`,
 * `data`, `timeout`, `fetch` and `serializer`.
 */
export type TypedRequestConfig<Method extends string = string, Url extends string | URL = string> =
  & RequestConfig<Method, Url>
  & ParamsField<Url>
  & AssignableToUrlParams<Url>;

/**
 * Keeps a config's `params` assignable to {@linkcode UrlParams}, although only the former accept
 * values with `toJSON`. The `any` does not weaken checking, because a value must satisfy every
 * member of the intersection.
 * @internal
 */
export interface AssignableToUrlParams<Url> {
  // deno-lint-ignore no-explicit-any -- only `any` is assignable both to and from the value types
  params?: { [Name in PathNames<Url> | OptionalNames<Url>]?: any } | undefined;
}

/** The value of a path parameter. */
export type PathValue = string | number | bigint | boolean | Date;

/** The value of a query parameter. `undefined` and `null` omit the key, and an array repeats it. */
export type QueryValue = PathValue | null | undefined | readonly (PathValue | null | undefined)[];

/**
 * A value that is sent as the result of its `toJSON`, such as a Day.js date.
 * @internal
 */
export interface WithToJSON {
  toJSON(): string | number | boolean | null;
}

/**
 * The `params` of the template `Url`. Path parameters are required, and query parameters optional.
 */
export type UrlParams<Url> =
  & { [Name in PathNames<Url>]: PathValue }
  & { [Name in OptionalNames<Url>]?: QueryValue };

/**
 * Everything that a template accepts: {@linkcode UrlParams}, values with `toJSON`, and `Nested`
 * query values.
 * @internal
 */
export type TemplateParams<Url, Nested = never> = ParamsFromNames<
  PathNames<Url>,
  OptionalNames<Url>,
  Nested
>;

/** @internal */
export type ParamsFromNames<InPath extends string, InQuery extends string, Nested> =
  & { [Name in InPath]: PathValue | WithToJSON }
  & { [Name in InQuery]?: QueryItem | readonly QueryItem[] | Nested };

/** @internal */
export type QueryItem = PathValue | WithToJSON | null | undefined;

/**
 * A config's `params` property: required if the path has parameters, and unconstrained if the URL
 * is not a literal. `Given` is the keys that were passed, so that unknown ones are a type error
 * even in a variable.
 * @internal
 */
export type ParamsField<Url, Given extends PropertyKey = never, Nested = never> = string extends Url
  ? unknown
  : Url extends URL ? unknown
  : ParamsFieldFromNames<PathNames<Url>, OptionalNames<Url>, Given, Nested>;

/**
 * Drops everything before a template's first parameter, so that URLs with the same ending share
 * cached type instantiations.
 * @internal
 */
export type FromFirstParam<Url> = Url extends `${string}${"?" | "#"}${string}/:${string}` ? Url
  : Url extends `${string}/:${infer Rest}` ? `/:${Rest}`
  : Url;

/** @internal */
export type ParamsFieldFromNames<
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
> = [Given] extends [InPath | InQuery] ? ParamsFromNames<InPath, InQuery, Nested>
  :
    & ParamsFromNames<InPath, InQuery, Nested>
    & Record<Exclude<Given, InPath | InQuery>, { "Not named in the url": never }>;

// These types mirror `expandTemplate` in template.ts. template_test.ts tests both against one
// table.

/** @internal */
export type PathNames<Url> = NamesAfterSlashes<Before<Before<Url, "#">, "?">, false>;

/**
 * The query parameters, plus segments that end in a colon, such as `/:smile:`. Those are literal
 * text unless they are given a value.
 * @internal
 */
export type OptionalNames<Url> =
  | QueryNames<Url>
  | NamesAfterSlashes<Before<Before<Url, "#">, "?">, true>;

/** @internal */
export type QueryNames<Url> = Before<Url, "#"> extends `${string}?${infer Query}` ? BareNames<Query>
  : never;

/** @internal */
export type Before<Text, Separator extends string> = Text extends
  `${infer Head}${Separator}${string}` ? Head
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
