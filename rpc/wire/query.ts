/**
 * The query parameter for a GET's arguments. Its value is the text that a POST sends as its body.
 */
export const ARGS_KEY = "args";

/** A call with a longer URL is sent as a POST, because servers and proxies limit URL length. */
export const MAX_URL_LENGTH = 2000;
