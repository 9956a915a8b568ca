// Sends the same requests through native `fetch`, through a route and through each wrapper. It uses
// web APIs alone, so that it also runs in a browser.
import { api, method } from "@hulla/api";
import { maxSize, progress, request, type RequestConfig, retry } from "@hulla/api-request";

type Send = (url: string, init: RequestInit) => Promise<Response>;
type Look = (response: Response) => Promise<unknown>;
/** A path of the echo server, a new `RequestInit` each time, and how to look at the response. */
type Case = [path: string, init?: () => object, look?: Look];

const viaRoute: Send = (url, init) => {
  const a = api({ methods: (ctx) => ({ request: request(ctx) }) });
  const route = a.request.post("it", () => ({ ...init, url }) as RequestConfig<"post">);
  const verb = (init.method ?? "get").toLowerCase() as "post";
  return a.router({ name: "r", routes: [method(verb, route)] })[verb]("it");
};
const nested = retry({ limit: 0, timeout: 60_000 }, progress(() => {}, maxSize(1e6)));
const WAYS: Record<string, Send> = {
  "a route": viaRoute,
  "retry": retry({ delay: 0 }),
  "progress": progress(() => {}),
  "maxSize": maxSize(1e6),
  "a route with a timeout and all three": (url, init) =>
    viaRoute(url, { ...init, timeout: 60_000, fetch: nested } as RequestInit),
};

const bytes = () => new TextEncoder().encode("bytes é");
function form() {
  const data = new FormData();
  data.append("title", "Tea é");
  data.append("file", new File(["leaf"], "a.txt", { type: "text/plain" }));
  return data;
}
const withHeaders = (headers: () => unknown): Case => ["/echo", () => ({ headers: headers() })];
const withBody = (body: () => unknown, headers = {}): Case => [
  "/echo",
  () => ({ method: "POST", body: body(), headers }),
];

const READS: Record<string, Look> = {
  text: (response) => response.text(),
  json: (response) => response.json(),
  arrayBuffer: async (response) => [...new Uint8Array(await response.arrayBuffer())],
  blob: async (response) => {
    const blob = await response.blob();
    return [blob.type, blob.size];
  },
  formData: async (response) => [...await response.formData()],
  clone: async (response) => {
    const copy = response.clone();
    return [copy.url, copy.status, await copy.text(), await response.text()];
  },
  twice: async (
    response,
  ) => [await response.text(), response.bodyUsed, await response.text().catch(({ name }) => name)],
  ownBuffer: async (response) => {
    const reader = response.body!.getReader({ mode: "byob" });
    let size = 0;
    for (;;) {
      const { done, value } = await reader.read(new Uint8Array(2));
      if (done) return size;
      size += value.length;
    }
  },
};

const CASES: Record<string, Case> = {
  "a token read from a file": withHeaders(() => ({ authorization: "Bearer x\n" })),
  "space around a value": withHeaders(() => ({ "x-a": "\r\n\t a  b \t\r\n" })),
  "an empty value": withHeaders(() => ({ "x-a": "" })),
  "Latin-1 in a value": withHeaders(() => ({ "x-a": "\xa0Zoë\xa0" })),
  "a control character in a value": withHeaders(() => ({ "x-a": "a\x7fb" })),
  "a line break inside a value": withHeaders(() => ({ "x-a": "a\r\nb: c" })),
  "a NUL in a value": withHeaders(() => ({ "x-a": "a\0b" })),
  "a wide character in a value": withHeaders(() => ({ "x-a": "菓" })),
  "a space in a name": withHeaders(() => ({ "x a": "1" })),
  "values that are not text": withHeaders(() => ({ "x-a": 1, "x-b": false, "x-c": ["a", "b"] })),
  "names of Object's members": withHeaders(() => [["constructor", "1"], ["toString", "2"]]),
  "repeated pairs": withHeaders(() => [["x-a", "1"], ["X-A", " 2"]]),
  "a Map of headers": withHeaders(() => new Map([["X-A", "1"]])),
  "Headers": withHeaders(() => new Headers([["x-a", "1"], ["x-a", "2"]])),

  "a text body": withBody(() => "tea é"),
  "an empty body": withBody(() => ""),
  "a null body": withBody(() => null),
  "bytes": withBody(bytes),
  "part of a buffer": withBody(() => new DataView(bytes().buffer, 1, 3)),
  "an ArrayBuffer": withBody(() => bytes().buffer),
  "a Blob": withBody(() => new Blob([bytes()])),
  "a typed File": withBody(() => new File([bytes()], "a.png", { type: "image/png" })),
  "a Blob under another type": withBody(() => new Blob(["x"], { type: "image/png" }), {
    "content-type": "a/b",
  }),
  "URLSearchParams": withBody(() => new URLSearchParams({ a: "b c&é" })),
  "FormData": withBody(form),
  "a stream": [
    "/echo",
    () => ({ method: "POST", body: new Blob([bytes()]).stream(), duplex: "half" }),
  ],
  "a body on GET": ["/echo", () => ({ body: "no" })],
  "an odd path and query": ["/echo/a b/../é%2F?a=b c&d=%20&e#top"],
  "HEAD": ["/binary", () => ({ method: "HEAD" })],

  "a redirect left manual": ["/redirect?is=302", () => ({ redirect: "manual" })],
  "a redirect as an error": ["/redirect?is=302", () => ({ redirect: "error" })],
  "a reset": ["/reset"],
  "a body cut short": ["/cut"],
  "two cookies": ["/cookies"],
  "an abort before the call": ["/echo", () => ({ signal: AbortSignal.abort() })],
};
for (const status of [301, 302, 303, 307, 308]) {
  CASES[`a POST redirected by ${status}`] = [
    `/redirect?is=${status}`,
    () => ({ method: "POST", body: "kept?" }),
  ];
}
for (const status of [201, 404, 503, 599, 999]) {
  CASES[`status ${status}`] = [`/status?is=${status}`];
}
for (const status of [200, 204, 205, 304]) CASES[`an empty ${status}`] = [`/empty?is=${status}`];
const FORM_TYPE = "application/x-www-form-urlencoded";
for (const path of ["/binary", "/marked", "/gzip", "/chunked", `/typed?as=${FORM_TYPE}`]) {
  for (const [name, look] of Object.entries(READS)) {
    CASES[`${path} by ${name}`] = [path, () => ({}), look];
  }
}

/** All that the app can see of an exchange, as text. */
async function outcome(send: Send, origin: string, [path, init, look = READS.text!]: Case) {
  // Bun 1.3's failures are plain Errors, which a route turns into the TypeErrors of other runtimes.
  const kindOf = ({ name }: Error) => name === "Error" ? "TypeError" : name;
  try {
    const response = await send(origin + path, init?.() ?? {});
    const { status, statusText, ok, url, redirected, type } = response;
    const headers = [...response.headers].filter(([name]) =>
      name !== "date" && name !== "content-length"
    );
    const body = await look(response).catch(kindOf);
    const seen = JSON.stringify({ status, statusText, ok, url, redirected, type, headers, body });
    const boundary = /boundary=([\w-]+)/.exec(seen)?.[1];
    return boundary ? seen.replaceAll(boundary, "BOUNDARY") : seen;
  } catch (error) {
    return kindOf(error as Error);
  }
}

/** Each case in which a route or a wrapper does otherwise than `fetch`, against the echo server. */
export async function differences(origin: string, ways = WAYS): Promise<string[]> {
  const found = [];
  for (const [name, each] of Object.entries(CASES)) {
    const expected = await inTime(
      outcome((url, init) => fetch(url, init), origin, each),
      `${name}, through fetch`,
    );
    for (const [way, send] of Object.entries(ways)) {
      const actual = await inTime(outcome(send, origin, each), `${name}, through ${way}`);
      if (actual !== expected) found.push(`${name}, through ${way}: ${actual}, not ${expected}`);
    }
  }
  return found;
}

/** Fails, rather than hangs, and says where. */
function inTime<T>(work: Promise<T>, label: string): Promise<T> {
  return new Promise((resolve, reject) => {
    const timer = setTimeout(() => reject(new Error(`Cannot compare ${label}: it hangs`)), 15_000);
    work.then(resolve, reject).finally(() => clearTimeout(timer));
  });
}
