/**
 * Routes that send HTTP requests with `fetch`.
 *
 * @example
 * ```ts
 * import { api } from "@hulla/api";
 * import { request, resolve, rq } from "@hulla/api-request";
 *
 * const a = api({
 *   context: {
 *     baseURL: "https://shop.example/v1",
 *     requestInit: { fetch: (url: string) => Response.json({ url }) }, // a stub server
 *   },
 *   methods: (ctx) => ({ request: request(ctx) }),
 * });
 * const orders = a.router({
 *   name: "orders",
 *   routes: [
 *     a.request.get(
 *       "byId",
 *       (id: string) => rq({ url: "/orders/:id", params: { id } }),
 *       resolve<{ url: string }>,
 *     ),
 *   ],
 * });
 * await orders.get("byId", "7"); // { url: "https://shop.example/v1/orders/7" }
 * ```
 *
 * @module
 */
export { parseBody, type RequestBody } from "./body/body.ts";
export type {
  Fetch,
  HeadersSource,
  QuerySerializer,
  RequestCallContext,
  RequestConfig,
  RequestContext,
  RequestDefaults,
  RequestOptions,
  RequestTarget,
  Serializer,
} from "./config.ts";
export { HTTPError, isHTTPError, type StatusPattern } from "./errors/http_error.ts";
export type { RequestSummary } from "./errors/request_summary.ts";
export { TimeoutError } from "./errors/timeout_error.ts";
export { type ParsedRequest, parseRequest } from "./send/parse_request.ts";
export { maxSize } from "./wrappers/max_size.ts";
export { type Progress, progress } from "./wrappers/progress.ts";
export { request } from "./route/request.ts";
export type { RequestMaker, RequestMakers, RequestRoute, RequestSource } from "./route/request.ts";
export {
  type BodyKinds,
  type FullResponse,
  resolve,
  resolveAs,
  resolveFull,
} from "./send/resolve.ts";
export { retry, type RetryEvent, type RetryOptions } from "./wrappers/retry.ts";
export { type Expanded, rq } from "./url/rq.ts";
export { response } from "./send/send.ts";
export { parseURL, parseURL as parseUrl } from "./url/build_url.ts";
export type { PathValue, QueryValue, TypedRequestConfig, UrlParams } from "./url/template_types.ts";
export type { FetchInput, WrappedFetch } from "./wrappers/wrapper.ts";
export { isNetworkError } from "./errors/network_error.ts";
export { onStatus, type StatusHandlers } from "./send/on_status.ts";
export { withRequest } from "./route/with_request.ts";
// The declarations of a remote router name this type.
export type { JSONPost } from "./send/post_json.ts";
export { wrapFetch } from "./wrappers/wrap_fetch.ts";
export { uploadProgress } from "./wrappers/upload_progress.ts";
export type { ServerEvent } from "./stream/framing.ts";
export { resolveEvents, resolveStream } from "./stream/resolve_stream.ts";
export { resume, type ResumeOptions } from "./stream/resume.ts";

// For sibling packages. Apps do not need these, but they stay exported for compatibility. Add new
// ones to internal.ts instead.
export {
  type EncodedCall,
  exchangeJSON,
  type JSONProtocol,
  type UnsentCall,
} from "./send/exchange_json.ts";
export { type JSONReply, postJSON } from "./send/post_json.ts";
export { postForStream, type StreamProtocol } from "./stream/post_for_stream.ts";
