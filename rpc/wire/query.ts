/** The key of a GET's query that holds the arguments, as the same text that a POST has for its body. */
export const ARGS_KEY = "args";

/** A longer URL goes as a POST, since hosts and proxies refuse one at some length of their own. */
export const MAX_URL_LENGTH = 2000;
