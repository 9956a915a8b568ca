/**
 * The key under which a `call` tells `batch` its router and route, among the options for `fetch`. Other
 * requests may pass through the same `fetch`, and must be left alone.
 */
export const BATCHABLE: unique symbol = /* @__PURE__ */ Symbol.for("@hulla/api-rpc/batchable");
