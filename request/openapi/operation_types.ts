// A document has thousands of operations, and a program calls a few. So the table is worked out a
// method at a time, and an operation is an interface, whose members wait until a call uses them.
import type { AnyTable } from "@hulla/api/adapter";
import type { Args } from "@hulla/api";
import type { RequestConfig } from "../config.ts";
import type { FullResponse } from "../send/resolve.ts";

/** The table for openapi-typescript's `Paths`. With `IsFull`, each result is a `FullResponse`. */
export type OpenAPITable<Paths extends AnyTable, IsFull> = {
  [M in "get" | "post" | "put" | "patch" | "delete" | "head" | "options"]: {
    [P in PathsWith<Paths, M>]: OpenAPISignature<Paths[P], M, P, IsFull>;
  };
};

/** @internal */
export type PathsWith<Paths, M extends string, Has = Record<M, object>> = {
  [P in keyof Paths]: Paths[P] extends Has ? P : never;
}[keyof Paths];

/** What the operation under the method `M` of a path's `Item` takes and gives. */
export interface OpenAPISignature<Item extends AnyTable, M extends string, Path, IsFull> {
  /** One object of `path`, `query`, `header`, `cookie`, `body` and `contentType`. */
  readonly args: AsArguments<
    & ParametersOf<Item[M], Item>
    & BodyOf<Item[M]>
    & (Item[M] extends NoRequestBody ? unknown : UsualChoice<Item[M]>)
  >;
  /** What a direct call also takes: a content type whose `body` has another type than the default's. */
  readonly otherArgs: Item[M] extends NoRequestBody ? never
    : OtherArguments<ParametersOf<Item[M], Item>, ChoicesOf<Item[M]>>;
  /** The union of the 2xx bodies. */
  readonly result: Promise<
    IsFull extends true ? FullResponse<SuccessOf<Item[M]["responses"]>>
      : SuccessOf<Item[M]["responses"]>
  >;
  /** The responses by status, as the document has them. */
  readonly responses: Item[M]["responses"];
  /** The route object. */
  readonly call: OpenAPIRoute<Path & string, M, this["args"], this["result"]>;
}

/** The route that calls an operation. */
export interface OpenAPIRoute<Path extends string, Method extends string, A extends Args, Result> {
  /** The path, as the document has it. */
  readonly route: Path;
  /** The HTTP method, in lower case. */
  readonly method: Method;
  /** Makes the request, which an `fn` interceptor may change. */
  readonly fn: (...args: A) => RequestConfig<string, string>;
  /** Sends it. */
  readonly resolver: (req: RequestConfig<string, string>, ctx: never) => Result;
  /** Whatever fails in a call, it rejects. */
  readonly async: true;
}

/** @internal */
export type Nothing = Record<never, never>;

/** @internal */
export type AsArguments<Input> = Nothing extends Input ? [input?: Input] : [input: Input];

/**
 * Older `paths` have no `parameters` where there are none, or have them on the path's item alone.
 * @internal
 */
export type ParametersOf<Operation extends AnyTable, Item extends AnyTable> = "parameters" extends
  keyof Operation ? WithOptionalHeaders<Operation["parameters"]>
  : "parameters" extends keyof Item ? WithOptionalHeaders<Item["parameters"]>
  : unknown;

/**
 * A required header may come from the defaults.
 * @internal
 */
export type WithOptionalHeaders<P> = P extends NoHeader ? P
  : P extends { header?: infer H } ? Omit<P, "header"> & { header?: Unignored<H> }
  : P;

/** @internal */
export type NoHeader = object & { header?: never };

/** @internal */
export type Unignored<H> = {
  [
    Name in keyof H as Lowercase<Name & string> extends "accept" | "content-type" | "authorization"
      ? never
      : Name
  ]?: H[Name];
};

/** @internal */
export type BodyOf<Operation extends AnyTable> = Operation extends NoRequestBody ? { body?: never }
  : Operation extends HasRequestBody ? { body: Sent<Operation["requestBody"]["content"]> }
  : { body?: Sent<NonNullable<Operation["requestBody"]>["content"]> };

/**
 * The bodies by media type, where a call has a choice. Our generator lists them apart, since its `content`
 * has only the default.
 * @internal
 */
export type ChoicesOf<Operation extends AnyTable> = "requestBodies" extends keyof Operation
  ? Operation["requestBodies"]
  : IfSeveral<NonNullable<Operation["requestBody"]>["content"]>;

/** @internal */
export type IfSeveral<Content, Type = keyof Content> = Type extends unknown
  ? keyof Content extends Type ? never : Content
  : never;

/** @internal */
export type OtherArguments<Parameters, Choices> = [Choices] extends [never] ? never
  : [input: Parameters & Chosen<Choices>];

/**
 * The content types that take the default's body, or a part of it. A union of bodies would not do
 * for code that reads one, such as a mutation's callbacks.
 * @internal
 */
export type UsualChoice<
  Operation extends AnyTable,
  Choices = ChoicesOf<Operation>,
  Body = Sent<NonNullable<Operation["requestBody"]>["content"]>,
> = [Choices] extends [never] ? unknown
  : { contentType?: TypesTaking<Chosen<Choices>, Body> } | Narrower<Chosen<Choices>, Body>;

/** @internal */
export type Chosen<Choices, Type extends keyof Choices = keyof Choices> = Type extends
  `${"*" | "application"}/*${string}` ? never
  : {
    contentType: Type extends `${infer Group}/*` ? `${Group}/${string}` : Type;
    // Our generator wraps the body of a JSON type that `JSONType` misses, such as application/x-amz-json-1.1.
    body: Type extends JSONType ? Choices[Type]
      : Choices[Type] extends { "~json": infer Body } ? Body
      : SentAs<Type, Choices[Type]>;
  };

/** @internal */
export type Narrower<Each, Body> = Each extends { body: infer Taken }
  ? [Body] extends [Taken] ? never : [Taken] extends [Body] ? Each : never
  : never;

/** @internal */
export type TypesTaking<Each, Body> = Each extends { contentType: infer Type; body: infer Taken }
  ? [Body] extends [Taken] ? Type : never
  : never;

/** @internal */
export type NoRequestBody = object & { requestBody?: never };

/** @internal */
export type HasRequestBody = { requestBody: { content: unknown } };

/**
 * JSON is sent wherever the operation takes it.
 * @internal
 */
export type Sent<Content> = "application/json" extends keyof Content ? Content["application/json"]
  : [keyof Content & JSONType] extends [never]
    ? { [Type in keyof Content]: SentAs<Type, Content[Type]> }[keyof Content]
  : Content[keyof Content & JSONType];

/** @internal */
export type SentAs<Type, Schema> = [Schema] extends [Blob] ? Blob | ArrayBuffer | ArrayBufferView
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
 * With no success of its own, an operation's `default` covers that too.
 * @internal
 */
export type SuccessOf<Responses, Status extends keyof Responses = keyof Responses & SuccessStatus> =
  [Status] extends [never]
    ? "default" extends keyof Responses ? Received<Responses["default"]> : unknown
    : [Responses] extends [never] ? unknown
    : Received<Responses[Status]>;

/**
 * JSON is asked for wherever the operation gives it.
 * @internal
 */
export type Received<Response> = Response extends HasContent ? ReceivedAs<Response["content"]>
  : undefined;

/** @internal */
export type HasContent = { content: unknown };

/** @internal */
export type ReceivedAs<Content> = [Content] extends [never] ? undefined
  : "application/json" extends keyof Content ? Content["application/json"]
  : [keyof Content & JSONType] extends [never]
    ? { [Type in keyof Content]: ReadAs<Type, Content[Type]> }[keyof Content]
  : Content[keyof Content & JSONType];

/** @internal */
export type ReadAs<Type, Schema> = [Schema] extends [Blob] ? Blob
  : Type extends "*/*" ? Schema
  : Type extends TextType ? string
  : Blob;
