// Multipart calls written by hand, as no client would.

export const UPLOAD_HEADERS = {
  "content-type": "multipart/form-data; boundary=edge",
  "x-rpc": "m",
};

/** What stands for the file `number`, under those headers. */
export function placeholder(number: unknown, facts: object = { name: "a.txt" }): object {
  return { $file: number, mark: "m", ...facts };
}

/** The first part, for arguments by position. */
export function argsPart(...args: unknown[]): [string, string] {
  return ["args", JSON.stringify({ ...args })];
}

/** A body of named parts. */
export function multipart(parts: (readonly [string, string])[], end = "--edge--\r\n"): string {
  const written = parts.map(([name, content]) =>
    `--edge\r\nContent-Disposition: form-data; name="${name}"\r\n\r\n${content}\r\n`
  );
  return written.join("") + end;
}
