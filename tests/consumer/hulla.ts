// The packages by their published names. Installs that have one module replace this file.
export * from "@hulla/api";
export * from "@hulla/api-request";
export * from "@hulla/api-request/openapi";
export * from "@hulla/api-rpc";
export * from "@hulla/api-rpc/rest";
export * from "@hulla/control";
export * from "@hulla/control/adapter";
export * as query from "@hulla/api-query";
export * as swr from "@hulla/api-swr";
