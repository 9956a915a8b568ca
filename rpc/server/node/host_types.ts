// The members of the Node, Express and Fastify objects that `nodeListener` uses. They are declared
// here so that the package imports no `node:` module, even for types.

/** A header value as Node stores it. */
export type HeaderValue = string | number | string[] | undefined;

/** `IncomingMessage` from `node:http`. Express adds `baseUrl`, `originalUrl` and `body`. */
export interface NodeRequest {
  readonly method: string;
  readonly url: string;
  readonly headers: Record<string, HeaderValue>;
  readonly socket?: { readonly encrypted?: boolean };
  readonly readableEnded: boolean;
  readonly destroyed: boolean;
  on(event: string, listener: (chunk: Uint8Array | string) => void): unknown;
  pause(): unknown;
  resume(): unknown;
  destroy(): unknown;
  readonly baseUrl?: string;
  readonly originalUrl?: string;
  readonly body?: unknown;
}

/** `ServerResponse` from `node:http`. */
export interface NodeResponse {
  statusCode: number;
  readonly destroyed: boolean;
  readonly writableEnded: boolean;
  getHeaders(): Record<string, HeaderValue>;
  setHeader(name: string, value: NonNullable<HeaderValue>): unknown;
  flushHeaders(): void;
  write(chunk: Uint8Array): boolean;
  end(chunk?: Uint8Array): unknown;
  destroy(): unknown;
  on(event: string, listener: () => void): unknown;
}

/** Fastify's request. */
export interface FastifyRequest {
  readonly raw: NodeRequest;
  readonly body?: unknown;
}

/** Fastify's reply. It is a thenable that resolves when the response has been sent. */
export interface FastifyReply {
  readonly raw: NodeResponse;
  getHeaders(): Record<string, HeaderValue>;
  removeHeader(name: string): unknown;
  header(name: string, value: HeaderValue): unknown;
  code(status: number): unknown;
  send(body: Uint8Array | undefined): unknown;
  hijack(): unknown;
}
