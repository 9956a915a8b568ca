// A document can have thousands of operations, while a program calls only a few. So the table is
// computed one HTTP method at a time, and each operation is an interface, whose members TypeScript
// only evaluates when a call uses them.
import type { AnyTable } from "@hulla/api/adapter";
import type { Args } from "@hulla/api";
import type { RequestConfig } from "../config.ts";
import type { FullResponse } from "../send/resolve.ts";

/**
 * The route table for openapi-typescript's `Paths`. With `IsFull`, each result is a `FullResponse`.
 */
export type OpenAPITable<Paths extends AnyTable, IsFull> = {
  [M in "get" | "post" | "put" | "patch" | "delete" | "head" | "options"]: {
    [P in PathsWithMethod<Paths, M>]: OpenAPISignature<Paths[P], M, P, IsFull>;
  };
};

/** @internal */
export type PathsWithMethod<Paths, M extends string, Has = Record<M, object>> = {
  [P in keyof Paths]: Paths[P] extends Has ? P : never;
}[keyof Paths];

/** The argument and result types of the operation with the method `M` in the path item `Item`. */
export interface OpenAPISignature<Item extends AnyTable, M extends string, Path, IsFull> {
  /** A single object with `path`, `query`, `header`, `cookie`, `body` and `contentType`. */
  readonly args: ToArguments<
    & OperationParameters<Item[M], Item>
    & BodyInput<Item[M]>
    & (Item[M] extends NoRequestBody ? unknown : CompatibleContentType<Item[M]>)
  >;
  /**
   * Extra arguments that only a direct call accepts: a `contentType` whose `body` type differs from
   * the default one's.
   */
  readonly otherArgs: Item[M] extends NoRequestBody ? never
    : OtherArguments<OperationParameters<Item[M], Item>, BodiesByMediaType<Item[M]>>;
  /** The union of the 2xx response bodies. */
  readonly result: Promise<
    IsFull extends true ? FullResponse<SuccessBody<Item[M]["responses"]>>
      : SuccessBody<Item[M]["responses"]>
  >;
  /** The document's responses, by status. */
  readonly responses: Item[M]["responses"];
  /** The route object. */
  readonly call: OpenAPIRoute<Path & string, M, this["args"], this["result"]>;
}

/** The route that calls an operation. */
export interface OpenAPIRoute<Path extends string, Method extends string, A extends Args, Result> {
  /** The path, as written in the document. */
  readonly route: Path;
  /** The HTTP method, in lower case. */
  readonly method: Method;
  /** Builds the request config, which an `fn` interceptor can change. */
  readonly fn: (...args: A) => RequestConfig<string, string>;
  /** Sends the request and reads the response. */
  readonly resolver: (req: RequestConfig<string, string>, ctx: never) => Result;
  /** A call always returns a promise: it rejects rather than throws. */
  readonly async: true;
}

/** @internal */
export type EmptyObject = Record<never, never>;

/** @internal */
export type ToArguments<Input> = EmptyObject extends Input ? [input?: Input] : [input: Input];

/**
 * An operation's parameters. Older versions of openapi-typescript omit `parameters` if there are
 * none, or declare them only on the path item.
 * @internal
 */
export type OperationParameters<Operation extends AnyTable, Item extends AnyTable> =
  "parameters" extends keyof Operation ? WithOptionalHeaders<Operation["parameters"]>
    : "parameters" extends keyof Item ? WithOptionalHeaders<Item["parameters"]>
    : unknown;

/**
 * Makes header parameters optional, because the default headers may supply them.
 * @internal
 */
export type WithOptionalHeaders<P> = P extends NoHeader ? P
  : P extends { header?: infer H } ? Omit<P, "header"> & { header?: OmitIgnoredHeaders<H> }
  : P;

/** @internal */
export type NoHeader = object & { header?: never };

/**
 * Omits the header parameters that OpenAPI says to ignore, and makes the rest optional.
 * @internal
 */
export type OmitIgnoredHeaders<H> = {
  [
    Name in keyof H as Lowercase<Name & string> extends "accept" | "content-type" | "authorization"
      ? never
      : Name
  ]?: H[Name];
};

/** @internal */
export type BodyInput<Operation extends AnyTable> = Operation extends NoRequestBody
  ? { body?: never }
  : Operation extends HasRequestBody
    ? { body: RequestBodyType<Operation["requestBody"]["content"]> }
  : { body?: RequestBodyType<NonNullable<Operation["requestBody"]>["content"]> };

/**
 * An operation's request bodies by media type, or `never` if it has only one. Our generator lists
 * them in `requestBodies`, because its `content` has only the default one.
 * @internal
 */
export type BodiesByMediaType<Operation extends AnyTable> = "requestBodies" extends keyof Operation
  ? Operation["requestBodies"]
  : IfMultipleKeys<NonNullable<Operation["requestBody"]>["content"]>;

/** @internal */
export type IfMultipleKeys<Content, Type = keyof Content> = Type extends unknown
  ? keyof Content extends Type ? never : Content
  : never;

/** @internal */
export type OtherArguments<Parameters, Bodies> = [Bodies] extends [never] ? never
  : [input: Parameters & BodyVariants<Bodies>];

/**
 * Allows a `contentType` whose body type accepts the default body, or is a subtype of it. Other
 * content types are left to `otherArgs`, because a union of bodies would break code that reads the
 * body, such as a mutation's callbacks.
 * @internal
 */
export type CompatibleContentType<
  Operation extends AnyTable,
  Bodies = BodiesByMediaType<Operation>,
  Body = RequestBodyType<NonNullable<Operation["requestBody"]>["content"]>,
> = [Bodies] extends [never] ? unknown
  :
    | { contentType?: ContentTypesAccepting<BodyVariants<Bodies>, Body> }
    | NarrowerVariants<BodyVariants<Bodies>, Body>;

/**
 * A union of `{ contentType, body }`, with one member for each media type in `Bodies`.
 * @internal
 */
export type BodyVariants<Bodies, Type extends keyof Bodies = keyof Bodies> = Type extends
  `${"*" | "application"}/*${string}` ? never
  : {
    contentType: Type extends `${infer Group}/*` ? `${Group}/${string}` : Type;
    // Our generator uses "~json" for JSON media types that `JSONType` does not match, such as
    // application/x-amz-json-1.1.
    body: Type extends JSONType ? Bodies[Type]
      : Bodies[Type] extends { "~json": infer Body } ? Body
      : RequestBodyForMediaType<Type, Bodies[Type]>;
  };

/** @internal */
export type NarrowerVariants<Variant, Body> = Variant extends { body: infer Accepted }
  ? [Body] extends [Accepted] ? never : [Accepted] extends [Body] ? Variant : never
  : never;

/** @internal */
export type ContentTypesAccepting<Variant, Body> = Variant extends
  { contentType: infer Type; body: infer Accepted } ? [Body] extends [Accepted] ? Type : never
  : never;

/** @internal */
export type NoRequestBody = object & { requestBody?: never };

/** @internal */
export type HasRequestBody = { requestBody: { content: unknown } };

/**
 * A request body's type. JSON is preferred if the operation accepts it.
 * @internal
 */
export type RequestBodyType<Content> = "application/json" extends keyof Content
  ? Content["application/json"]
  : [keyof Content & JSONType] extends [never]
    ? { [Type in keyof Content]: RequestBodyForMediaType<Type, Content[Type]> }[keyof Content]
  : Content[keyof Content & JSONType];

/** @internal */
export type RequestBodyForMediaType<Type, Schema> = [Schema] extends [Blob]
  ? Blob | ArrayBuffer | ArrayBufferView
  : Type extends
    `application/x-www-form-urlencoded${string}` | `multipart/form-data${string}` | "*/*" ? Schema
  : Type extends TextType ? string
  : string | Blob | ArrayBuffer | ArrayBufferView;

/** @internal */
export type JSONType = `${string}${"/" | "+"}json${"" | `;${string}`}`;

/** @internal */
export type TextType =
  | `text/${string}`
  | `${string}${"xml" | "yaml" | "ndjson" | "jsonl" | "urlencoded"}${"" | `;${string}`}`;

/** @internal */
export type SuccessStatus = 200 | 201 | 202 | 203 | 204 | 205 | 206 | 207 | 208 | 226 | "2XX";

/**
 * An operation's result type. If it declares no 2xx response, its `default` response is used.
 * @internal
 */
export type SuccessBody<
  Responses,
  Status extends keyof Responses = keyof Responses & SuccessStatus,
> = [Status] extends [never]
  ? "default" extends keyof Responses ? ResponseBody<Responses["default"]> : unknown
  : [Responses] extends [never] ? unknown
  : ResponseBody<Responses[Status]>;

/**
 * A response body's type. JSON is preferred if the operation offers it.
 * @internal
 */
export type ResponseBody<Response> = Response extends HasContent
  ? ResponseContentBody<Response["content"]>
  : undefined;

/** @internal */
export type HasContent = { content: unknown };

/** @internal */
export type ResponseContentBody<Content> = [Content] extends [never] ? undefined
  : "application/json" extends keyof Content ? Content["application/json"]
  : [keyof Content & JSONType] extends [never]
    ? { [Type in keyof Content]: ResponseBodyForMediaType<Type, Content[Type]> }[keyof Content]
  : Content[keyof Content & JSONType];

/** @internal */
export type ResponseBodyForMediaType<Type, Schema> = [Schema] extends [Blob] ? Blob
  : Type extends "*/*" ? Schema
  : Type extends TextType ? string
  : Blob;
