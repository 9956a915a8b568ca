// The types of an operation's error responses.
import type { AnyTable } from "@hulla/api/adapter";
import type { HasContent, JSONType, SuccessStatus } from "./operation_types.ts";

/**
 * The error statuses that an operation declares. If it has a range or `default`, any number is
 * allowed.
 * @internal
 */
export type FailureStatus<Responses> =
  | Exclude<keyof Responses, SuccessStatus | "stream">
  | ([keyof Responses & ("4XX" | "5XX" | "default")] extends [never] ? never : number);

/** @internal */
export type ResponseForStatus<Responses extends AnyTable, Status> = Status extends keyof Responses
  ? Responses[Status]
  : StatusRange<Status> extends keyof Responses ? Responses[StatusRange<Status>]
  : "default" extends keyof Responses ? Responses["default"]
  : unknown;

/** @internal */
export type StatusRange<Status> = `${Status & number}` extends `${infer Digit}${string}`
  ? `${Digit}XX`
  : "none";

/**
 * The type of an `HTTPError`'s `data`: parsed JSON, or else text.
 * @internal
 */
export type ErrorData<Response> = Response extends HasContent
  ? [Response["content"]] extends [never] ? unknown
  : [keyof Response["content"] & (JSONType | "*/*")] extends [never] ? string
  : Response["content"][keyof Response["content"] & (JSONType | "*/*")]
  : unknown;
