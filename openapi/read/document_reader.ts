import {
  type Carrier,
  type Document,
  type Encoding,
  labelOf,
  type Media,
  type Operation,
  type Parameter,
} from "../model.ts";
import { type Warn, warningAt } from "../warnings.ts";
import type { File, Progress } from "./files.ts";
import { notesOf, readMembers } from "./members.ts";
import { Node } from "./node.ts";
import { References } from "./references.ts";
import { SchemaReader } from "./schema_reader.ts";
import { type Servers, urlsOf, warnOfOwnServers } from "./servers.ts";
import { upgrade } from "./upgrade.ts";

const METHODS = ["get", "put", "post", "delete", "options", "head", "patch"];
const OTHER_METHODS = ["trace", "query", "additionalOperations"];
const COMPONENTS = ["responses", "parameters", "requestBodies", "headers"];
const ENCODING_KEYS = ["style", "explode", "allowReserved"];

/** Reads a whole document from its first file. */
export function readDocument(
  entry: File,
  allowNetwork: boolean,
  warn: Warn,
  onProgress: Progress,
): Promise<Document> {
  return new DocumentReader(new Node(entry), new References(entry, allowNetwork, onProgress), warn)
    .read();
}

class DocumentReader {
  readonly #root: Node;
  readonly #references: References;
  readonly #schemas: SchemaReader;
  readonly #warn: Warn;
  readonly #isSwagger: boolean;
  /** Those of each operation that has been read. */
  readonly #servers: Servers[] = [];

  constructor(root: Node, references: References, warn: Warn) {
    this.#root = root;
    this.#references = references;
    this.#schemas = new SchemaReader(references, warn);
    this.#warn = warn;
    this.#isSwagger = isSwagger(root);
  }

  async read(): Promise<Document> {
    const section = this.#root.at("components");
    // PHP writes an empty object as a list.
    const declared = new Map(hasAny(section) ? await this.#references.membersOf(section) : []);
    await this.#schemas.declare(
      await this.#references.membersOf(
        this.#isSwagger ? this.#root.at("definitions") : declared.get("schemas"),
      ),
    );

    const operations: Operation[] = [];
    for (const [path, item] of await this.#references.membersOf(this.#root.at("paths"))) {
      if (path.startsWith("x-")) continue;
      if (!path.startsWith("/")) item.refuse('a path must start with "/"');
      operations.push(...await this.#readPathItem(path, item));
    }
    warnOfOwnServers(
      this.#servers,
      await urlsOf(this.#root.at("servers"), this.#references),
      this.#warn,
    );
    const warnOfAll = (text: string): void =>
      this.#warn({ kind: text, place: this.#root.place, text });
    if (hasAny(this.#root.at("webhooks"))) {
      warnOfAll("webhooks are left out: the API makes those calls");
    }
    if (operations.length === 0) warnOfAll("the document has no operations");

    const components: Document["components"] = {};
    for (const kind of COMPONENTS) {
      components[kind] = await readMembers(
        await this.#references.membersOf(declared.get(kind)),
        (node) => this.#readCarrier(node),
      );
    }
    return { operations, components, schemas: await this.#schemas.readNamed() };
  }

  /** What stands beside a path item's `$ref` is laid over what that points to. */
  async #readPathItem(path: string, own: Node): Promise<Operation[]> {
    const target = await this.#references.resolve(own);
    const item = new Map([...target.members(), ...own.members()]);
    const operations: Operation[] = [];
    for (const [method, member] of item) {
      const place = labelOf({ method, path });
      if (OTHER_METHODS.includes(method)) {
        this.#warn({
          kind: "method",
          place,
          text: `${place} is left out: only ${METHODS.join(", ")} are served`,
        });
      }
      if (!METHODS.includes(method)) continue;
      const node = await this.#references.resolve(member);
      const servers = node.at("servers") ?? item.get("servers");
      this.#servers.push({
        place,
        urls: await urlsOf(servers, this.#references),
      });
      if (hasAny(node.at("callbacks"))) {
        this.#warn({
          kind: "callbacks",
          place,
          text: `${place} has callbacks, which are left out: the API makes those calls`,
        });
      }

      const body = node.at("requestBody");
      const responses = (await this.#references.membersOf(node.at("responses"))).filter((
        [status],
      ) => !status.startsWith("x-"));
      const operation: Operation = {
        path,
        method,
        notes: notesOf(node),
        parameters: await this.#readParameters([...new Set([target, own, node])]),
        requestBody: body && await this.#readCarrier(body),
        responses: await readMembers(responses, (response) => this.#readCarrier(response)),
      };
      const typesOf = async (key: string): Promise<string[] | undefined> =>
        (await this.#references.at(node.at(key) ? node : this.#root, key))?.items().map((type) =>
          type.text()
        );
      operations.push(
        this.#isSwagger
          ? upgrade(
            operation,
            await typesOf("consumes"),
            await typesOf("produces"),
            warningAt(place, this.#warn),
          )
          : operation,
      );
    }
    return operations;
  }

  /** An operation's parameter replaces the path's of the same name and location. */
  async #readParameters(owners: Node[]): Promise<Parameter[]> {
    const parameters = new Map<string, Parameter>();
    const lists: Node[][] = [];
    for (const owner of owners) {
      lists.push((await this.#references.at(owner, "parameters"))?.items() ?? []);
    }
    for (const listed of lists.flat()) {
      const node = await this.#references.resolve(listed);
      const [name, location] = ["name", "in"].map((key) =>
        (node.at(key) ?? node.refuse(`it has no "${key}"`)).text()
      );
      const parameter = { ...await this.#readCarrier(node), name: name!, in: location! };
      parameters.set(
        `${location} ${location === "header" ? name!.toLowerCase() : name}`,
        parameter,
      );
    }
    return [...parameters.values()];
  }

  async #readCarrier(start: Node): Promise<Carrier> {
    const node = await this.#references.resolve(start);
    const carrier: Carrier = {
      ...notesOf(node),
      ...node.pick(["required", ...ENCODING_KEYS, "x-multi-segment", "collectionFormat"]),
    };
    // A Swagger parameter or header is its own schema.
    const schema = node.at("schema") ?? (this.#isSwagger && node.at("type") ? node : undefined);
    if (schema) carrier.schema = await this.#schemas.read(schema);
    const [content, headers] = [node.at("content"), node.at("headers")];
    if (content) {
      carrier.content = await readMembers(
        await this.#references.membersOf(content),
        (media) => this.#readMedia(media),
      );
    }
    if (headers) {
      carrier.headers = await readMembers(
        await this.#references.membersOf(headers),
        (header) => this.#readCarrier(header),
      );
    }
    return carrier;
  }

  async #readMedia(start: Node): Promise<Media> {
    const node = await this.#references.resolve(start);
    const media: Media = {
      isBefore32: !`${this.#root.at("openapi")?.value}`.startsWith("3.2"),
      isBefore31: !/^3\.[12]/.test(`${this.#root.at("openapi")?.value}`),
    };
    const [schema, encoding] = [node.at("schema"), node.at("encoding")];
    if (schema) media.schema = await this.#schemas.read(schema);
    const itemSchema = await this.#schemas.readIfSound(node.at("itemSchema"));
    if (itemSchema) media.itemSchema = itemSchema;
    if (encoding) {
      media.encoding = await readMembers(
        await this.#references.membersOf(encoding),
        async (field) => encodingOf(await this.#references.resolve(field)),
      );
    }
    return media;
  }
}

function encodingOf(node: Node): Encoding {
  const contentType = node.at("contentType")?.text();
  return {
    ...node.pick(ENCODING_KEYS),
    ...contentType && { contentType },
    hasHeaders: hasAny(node.at("headers")),
  };
}

function hasAny(section: Node | undefined): boolean {
  return Object.keys(section?.value ?? {}).length > 0;
}

/** Whether a document is Swagger 2.0, rather than OpenAPI 3.0 to 3.2. It throws for anything else. */
function isSwagger(root: Node): boolean {
  if (typeof root.value !== "object") {
    root.refuse("it is not an OpenAPI document, but plain text or a web page");
  }
  const [swagger, openapi] = [root.at("swagger"), root.at("openapi")];
  const version = swagger ?? openapi ??
    root.refuse('it is not an OpenAPI document: it has no "openapi" or "swagger" version');
  // Unquoted in YAML, 2.0 and 3.0 are the numbers 2 and 3.
  const known = swagger ? /^2(\.0)?$/ : /^3(\.[012](\.\S+)?)?$/;
  if (!known.test(version.text())) {
    version.refuse(`${version.text()} is not Swagger 2.0, or OpenAPI 3.0 to 3.2`);
  }
  return !!swagger;
}
