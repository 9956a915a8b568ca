import { handlerFor } from "../app.ts";

export default { fetch: handlerFor({ fromHost: (env: { ADDRESS: string }) => env.ADDRESS }) };
