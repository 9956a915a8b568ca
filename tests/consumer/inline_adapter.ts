// Compiled by TypeScript 5.7 and later. routers.ts has the form that 5.4 takes.
import { api } from "./hulla.ts";

const router = api().router({
  name: "named",
  routes: [],
  adapters: { log: (adapter) => () => adapter.routerName },
});
export const name: "named" = router.log();
