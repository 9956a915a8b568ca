// Serves the app by Deno's or Bun's own server, and prints its port.
import { handlerFor } from "../app.ts";

declare const Bun: { serve(options: object): { port: number } };
const options = { hostname: "127.0.0.1", port: 0 };

if ("Deno" in globalThis) {
  const fromHost = ({ remoteAddr }: Deno.ServeHandlerInfo<Deno.NetAddr>) => remoteAddr.hostname;
  console.log(Deno.serve({ ...options, onListen() {} }, handlerFor({ fromHost })).addr.port);
} else {
  const fetch = handlerFor({ fromHost: ({ hostname }: { hostname: string }) => hostname });
  console.log(`${Bun.serve({ ...options, fetch }).port}`);
}
