/** The handler's own reason not to make a call. The caller is told it. */
export class Refusal {
  readonly status: number;
  readonly message: string;
  /** Further headers for the answer. */
  readonly headers: Record<string, string>;

  constructor(status: number, message: string, headers: Record<string, string> = {}) {
    this.status = status;
    this.message = message;
    this.headers = headers;
  }
}

/** What the caller is told of any error that is not meant for it. */
export function internalError(): Refusal {
  return new Refusal(500, "Internal server error");
}
