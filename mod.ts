/**
 * All five packages in one module. The two cache adapters are namespaces, since their names clash.
 *
 * @module
 */
export * from "@hulla/api";
export * from "@hulla/api-request";
export * from "@hulla/control";
export * from "@hulla/control/adapter";
export * as query from "@hulla/api-query";
export * as swr from "@hulla/api-swr";
