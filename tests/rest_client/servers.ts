// A shop on Fastify, which validates and parses by its own plugins, and a catalogue on json-server.
import formbody from "@fastify/formbody";
import multipart from "@fastify/multipart";
import Fastify from "fastify";
import jsonServer from "json-server";
import qs from "qs";
import { listen, type Owner } from "#support/server.ts";

const DRAFT = {
  type: "object",
  required: ["item", "count"],
  properties: { item: { type: "string", minLength: 1 }, count: { type: "integer", minimum: 1 } },
};

/** Gives the shop's URL. */
export async function startShop(test: Owner): Promise<string> {
  const orders: { id: number; count: number }[] = [];
  const app = Fastify({
    routerOptions: { querystringParser: (text) => qs.parse(text) },
    ajv: { customOptions: { allErrors: true } },
    forceCloseConnections: true,
  });
  await app.register(formbody).register(multipart);

  app.post<{ Body: { user: string; password: string } }>("/login", ({ body, headers }, reply) => {
    const isForm = headers["content-type"]?.startsWith("application/x-www-form-urlencoded");
    return isForm && body.password === "tea & cake"
      ? { token: `for-${body.user}` }
      : reply.code(403).send();
  });
  app.addHook("onRequest", ({ url, headers }, reply, done) => {
    if (url === "/login" || headers.authorization === "Bearer for-ada") done();
    else reply.code(401).send();
  });
  app.post<{ Body: { count: number } }>("/orders", {
    schema: { body: DRAFT },
    attachValidation: true,
  }, (request, reply) => {
    const issues: { instancePath: string; message: string }[] = request.validationError?.validation;
    if (issues) {
      const fields = issues.map(({ instancePath, message }) => [instancePath.slice(1), message]);
      return reply.code(422).send({ fields: Object.fromEntries(fields) });
    }
    orders.push({ id: orders.length + 1, ...request.body });
    return orders.at(-1);
  });
  app.get<{ Querystring: { filter: { count: { gt: string } } } }>(
    "/orders",
    ({ query }) => orders.filter(({ count }) => count > Number(query.filter.count.gt)),
  );
  app.get<{ Params: { id: string } }>(
    "/orders/:id",
    ({ params }, reply) => orders[Number(params.id) - 1] ?? reply.code(404).send(),
  );
  app.put("/orders/:id/receipt", async (request) => {
    const file = (await request.file())!;
    return { name: file.filename, text: `${await file.toBuffer()}` };
  });

  test.after(() => app.close());
  return await app.listen({ host: "127.0.0.1", port: 0 });
}

/** Gives the URL of a catalogue of five books. */
export async function startCatalogue(test: Owner): Promise<string> {
  const books = [1, 2, 3, 4, 5].map((id) => ({ id }));
  const server = await listen(jsonServer.create().use(jsonServer.router({ books })));
  test.after(server.close);
  return server.url;
}
