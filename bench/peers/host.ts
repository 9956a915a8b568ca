// Serves one library's handler on loopback, and prints its URL.
import process from "node:process";
import { entrants } from "./handlers.ts";
import { listen } from "./listen.ts";

console.log(await listen(entrants()[process.argv[2]!]!.handler));
