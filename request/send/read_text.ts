const NON_UTF8_CHARSET = /charset="?(?!utf-8)([\w-]+)/i;
const DECODING_ERRORS = /[\0\ufffd]/;

/**
 * Reads the body as UTF-8, without any byte-order mark. A declared charset is only used if the
 * bytes are clearly not UTF-8, because servers often declare the wrong one.
 */
export function readText(response: Response): Promise<string> {
  const charset = NON_UTF8_CHARSET.exec(response.headers.get("content-type") ?? "")?.[1];
  if (!charset || !globalThis.TextDecoder) return response.text();
  return response.arrayBuffer().then((bytes) => {
    const text = new TextDecoder().decode(bytes);
    try {
      return DECODING_ERRORS.test(text) ? new TextDecoder(charset).decode(bytes) : text;
    } catch {
      return text; // The runtime does not support that charset.
    }
  });
}
