// Written by @hulla/api-openapi from an OpenAPI document. Change the document, not this file.
// deno-fmt-ignore-file
// deno-lint-ignore-file
/* eslint-disable */

export interface paths {
    "/search": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        get: {
            parameters: {
                query?: {
                    ids?: number[];
                    tags?: string[];
                    each?: string[];
                };
                header?: never;
                path?: never;
                cookie?: never;
            };
            requestBody?: never;
            responses: {
                /** @description XML */
                200: {
                    headers: {
                        [name: string]: unknown;
                    };
                    content: {
                        "application/xml": string;
                    };
                };
            };
        };
        put?: never;
        post: {
            parameters: {
                query?: never;
                header?: never;
                path?: never;
                cookie?: never;
            };
            requestBody: {
                content: {
                    "application/x-www-form-urlencoded": {
                        text: string;
                    };
                };
            };
            responses: {
                /** @description XML */
                200: {
                    headers: {
                        [name: string]: unknown;
                    };
                    content: {
                        "application/xml": string;
                    };
                };
            };
        };
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
}

export interface components {
    schemas: never;
    responses: never;
    parameters: never;
    requestBodies: never;
    headers: never;
    pathItems: never;
}

export const rules = {
  defaults: { query: { explode: false }, body: "application/x-www-form-urlencoded", accept: "application/xml", read: "text" },
  operations: {
    "get /search": { query: { each: {} } },
  },
} as const;
