/** The handler's own reason not to make a call. The caller is told it. */
export class HTTPException extends Error {
  readonly status: number;
  /** Further headers for the answer. */
  readonly headers: Record<string, string>;

  constructor(status: number, message: string, headers: Record<string, string> = {}) {
    super(message);
    this.status = status;
    this.headers = headers;
  }
}

/** What the caller is told of any error that is not meant for it. */
export function internalError(): HTTPException {
  return new HTTPException(500, "Internal server error");
}
