// Makes calls with ten-minute timers pending in every way there is, and must then exit by itself.
import { resolve, response, retry } from "@hulla/api-request";

const [timeout, ctx] = [600_000, { method: "get", signal: new AbortController().signal }];
const fetch = (): Response => Response.json("done");
await response({ url: "/", timeout, fetch }, ctx);
const result = await resolve({ url: "/", timeout, fetch: retry({ timeout }, fetch) }, ctx);

const busy = retry(
  { delay: timeout, maxDelay: timeout },
  () => new Response(null, { status: 503 }),
);
const failure = await resolve({ url: "/", timeout: 5, fetch: busy }, ctx).catch((error) =>
  error.name
);
console.log(result, failure);
