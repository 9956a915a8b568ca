/** The handler's rejection of a request, such as a 404 or a 413. The client sees its message. */
export class HTTPException extends Error {
  readonly status: number;
  /** Extra response headers. */
  readonly headers: Record<string, string>;

  constructor(status: number, message: string, headers: Record<string, string> = {}) {
    super(message);
    this.status = status;
    this.headers = headers;
  }
}

/** The generic 500 that replaces any error whose details the client must not see. */
export function internalError(): HTTPException {
  return new HTTPException(500, "Internal server error");
}
