/**
 * Internals that `@hulla/api-rpc` uses. This is not public API and can change in any release, so a
 * package that imports it must depend on exactly its own version of this one.
 *
 * @module
 */
export { HTTPError } from "./errors/http_error.ts";
export { failed } from "./failed/failed.ts";
export { copyData } from "./route/copy_data.ts";
export { exchangeJSON } from "./send/exchange_json.ts";
export { postForStream } from "./stream/post_for_stream.ts";
export { wrapFetch } from "./wrappers/wrap_fetch.ts";
