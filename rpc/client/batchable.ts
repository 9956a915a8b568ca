/**
 * The `RequestInit` key under which a remote `call` passes its `{router}/{route}` to `batch`.
 * Requests without it may share the same `fetch`, and are never batched.
 */
export const BATCHABLE: unique symbol = /* @__PURE__ */ Symbol.for("@hulla/api-rpc/batchable");
