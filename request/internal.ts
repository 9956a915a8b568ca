/**
 * What `@hulla/api-rpc` uses of this package. It is not public API: any release may change it, so its
 * importers require exactly their own version.
 *
 * @module
 */
export { HTTPError } from "./errors/http_error.ts";
export { failed } from "./failed/failed.ts";
export { copyData } from "./route/copy_data.ts";
export { exchangeJSON } from "./send/exchange_json.ts";
export { postForStream } from "./stream/post_for_stream.ts";
export { wrapFetch } from "./wrappers/wrap_fetch.ts";
