import { serve } from "@hulla/api-rpc";
import { account } from "../../../../server/account.ts";
import { currentUser } from "../../../../server/cookie.ts";
import { notes } from "../../../../server/notes.ts";

const handler = serve({
  prefix: "/api/rpc",
  routers: [account, notes],
  context: async (_request, responseHeaders) => ({ user: await currentUser(), responseHeaders }),
});

export { handler as GET, handler as OPTIONS, handler as POST };
