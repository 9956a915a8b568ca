// Written by @hulla/api-openapi from an OpenAPI document. Change the document, not this file.
// deno-fmt-ignore-file
// deno-lint-ignore-file
/* eslint-disable */

export interface paths {
    "/simple/{id}/{ids}": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        get: {
            parameters: {
                query?: {
                    page?: number;
                    tags?: string[];
                    more?: string[];
                    point?: {
                        x?: number;
                        y?: string;
                    };
                };
                header?: never;
                path: {
                    id: string;
                    ids: string[];
                };
                cookie?: never;
            };
            requestBody?: never;
            responses: {
                /** @description JSON */
                200: {
                    headers: {
                        [name: string]: unknown;
                    };
                    content: {
                        "application/json": {
                            x?: number;
                            y?: string;
                        };
                    };
                };
                /** @description JSON */
                404: {
                    headers: {
                        [name: string]: unknown;
                    };
                    content: {
                        "application/json": {
                            x?: number;
                            y?: string;
                        };
                    };
                };
                /** @description Text */
                "4XX": {
                    headers: {
                        [name: string]: unknown;
                    };
                    content: {
                        "text/plain": string;
                    };
                };
            };
        };
        put?: never;
        post?: never;
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/styled/{label}/{matrix}/{file}": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        get: {
            parameters: {
                query?: {
                    commas?: string[];
                    pipes?: string[];
                    spaces?: string[];
                    deep?: {
                        x?: number;
                        y?: string;
                    };
                    to?: string;
                    where?: {
                        x?: number;
                        y?: string;
                    };
                };
                header?: {
                    "X-Point"?: {
                        x?: number;
                        y?: string;
                    };
                    "X-Ids"?: string[];
                };
                path: {
                    label: string[];
                    matrix: {
                        x?: number;
                        y?: string;
                    };
                    file: string;
                };
                cookie?: {
                    session?: string;
                };
            };
            requestBody?: never;
            responses: {
                /** @description Text */
                200: {
                    headers: {
                        [name: string]: unknown;
                    };
                    content: {
                        "text/csv": string;
                    };
                };
            };
        };
        put?: never;
        post?: never;
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/json": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        get?: never;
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
                    "application/json": {
                        x?: number;
                        y?: string;
                    };
                };
            };
            responses: {
                /** @description JSON */
                201: {
                    headers: {
                        [name: string]: unknown;
                    };
                    content: {
                        "application/json": {
                            x?: number;
                            y?: string;
                        };
                    };
                };
                /** @description Nothing */
                202: {
                    headers: {
                        [name: string]: unknown;
                    };
                    content?: never;
                };
            };
        };
        delete?: never;
        options?: never;
        head?: never;
        patch: {
            parameters: {
                query?: never;
                header?: never;
                path?: never;
                cookie?: never;
            };
            requestBody: {
                content: {
                    "application/merge-patch+json": {
                        x?: number;
                        y?: string;
                    };
                };
            };
            responses: {
                /** @description JSON */
                200: {
                    headers: {
                        [name: string]: unknown;
                    };
                    content: {
                        "application/json": {
                            x?: number;
                            y?: string;
                        };
                    };
                };
            };
        };
        trace?: never;
    };
    "/form": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        get?: never;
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
                        name?: string;
                        ids?: string[];
                        at?: {
                            x?: number;
                            y?: string;
                        };
                        deep?: {
                            x?: number;
                            y?: string;
                        };
                    };
                };
            };
            responses: {
                /** @description JSON */
                200: {
                    headers: {
                        [name: string]: unknown;
                    };
                    content: {
                        "application/json": {
                            x?: number;
                            y?: string;
                        };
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
    "/multipart": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        get?: never;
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
                    "multipart/form-data": {
                        ids?: string[];
                        at?: {
                            x?: number;
                            y?: string;
                        };
                        /** Format: binary */
                        photo?: Blob;
                    };
                };
            };
            responses: {
                /** @description JSON */
                200: {
                    headers: {
                        [name: string]: unknown;
                    };
                    content: {
                        "application/json": {
                            x?: number;
                            y?: string;
                        };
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
    "/raw": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        get?: never;
        put: {
            parameters: {
                query?: never;
                header?: never;
                path?: never;
                cookie?: never;
            };
            requestBody: {
                content: {
                    "application/octet-stream": Blob;
                };
            };
            responses: {
                /** @description Bytes */
                200: {
                    headers: {
                        [name: string]: unknown;
                    };
                    content: {
                        "image/png": Blob;
                    };
                };
            };
        };
        post: {
            parameters: {
                query?: never;
                header?: never;
                path?: never;
                cookie?: never;
            };
            requestBody: {
                content: {
                    "text/plain": string;
                };
            };
            responses: {
                /** @description Nothing */
                204: {
                    headers: {
                        [name: string]: unknown;
                    };
                    content?: never;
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
  operations: {
    "get /simple/{id}/{ids}": { failures: ["404","4XX"] },
    "get /styled/{label}/{matrix}/{file}": { path: { label: { style: "label", explode: true }, matrix: { style: "matrix" }, file: { multiSegment: true } }, query: { commas: { explode: false }, pipes: { style: "pipeDelimited" }, spaces: { style: "spaceDelimited" }, deep: { style: "deepObject" }, to: { allowReserved: true }, where: { contentType: "application/json" } }, header: { "X-Point": { explode: true } }, accept: "text/csv", read: "text" },
    "post /json": { read: { "201": "json", "202": "none" } },
    "patch /json": { body: "application/merge-patch+json" },
    "post /form": { form: { ids: { style: "form", explode: false }, deep: { style: "deepObject" } }, body: "application/x-www-form-urlencoded" },
    "post /multipart": { multipart: { photo: { contentType: "image/png" } }, body: "multipart/form-data" },
    "put /raw": { body: "application/octet-stream", accept: "image/png", read: "blob" },
    "post /raw": { body: "text/plain" },
  },
} as const;
