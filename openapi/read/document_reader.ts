import {
  type Carrier,
  type Document,
  type Encoding,
  labelOf,
  type Media,
  type Operation,
  type Parameter,
  type Warn,
} from "../model.ts";
import type { File, Progress } from "./files.ts";
import { Node } from "./node.ts";
import { References } from "./references.ts";
import { notesOf, readMembers, SchemaReader } from "./schema_reader.ts";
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

  constructor(root: Node, references: References, warn: Warn) {
    this.#root = root;
    this.#references = references;
    this.#schemas = new SchemaReader(references);
    this.#warn = warn;
    this.#isSwagger = isSwagger(root);
  }

  async read(): Promise<Document> {
    const declared = this.#root.at("components");
    await this.#schemas.declare(
      await this.#membersOf(
        this.#isSwagger ? this.#root.at("definitions") : declared?.at("schemas"),
      ),
    );

    const operations: Operation[] = [];
    for (const [path, item] of await this.#membersOf(this.#root.at("paths"))) {
      if (path.startsWith("x-")) continue;
      if (!path.startsWith("/")) item.refuse('a path must start with "/"');
      operations.push(...await this.#readPathItem(path, item));
    }
    if (this.#root.at("webhooks")) this.#warn("webhooks are left out: the API makes those calls");
    if (operations.length === 0) this.#warn("the document has no operations");

    const components: Document["components"] = {};
    for (const kind of COMPONENTS) {
      components[kind] = await readMembers(
        await this.#membersOf(declared?.at(kind)),
        (node) => this.#readCarrier(node),
      );
    }
    return { operations, components, schemas: await this.#schemas.readNamed() };
  }

  /** A split document may have a whole section in another file. */
  async #membersOf(section: Node | undefined): Promise<[string, Node][]> {
    return section ? (await this.#references.resolve(section)).members() : [];
  }

  /** What stands beside a path item's `$ref` is laid over what that points to. */
  async #readPathItem(path: string, own: Node): Promise<Operation[]> {
    const target = await this.#references.resolve(own);
    const item = new Map([...target.members(), ...own.members()]);
    const operations: Operation[] = [];
    for (const [method, member] of item) {
      const label = labelOf({ method, path });
      if (OTHER_METHODS.includes(method)) {
        this.#warn(`${label} is left out: only ${METHODS.join(", ")} are served`);
      }
      if (!METHODS.includes(method)) continue;
      const node = await this.#references.resolve(member);
      if (node.at("servers") ?? item.get("servers")) {
        this.#warn(`${label} has servers of its own, but will go to baseURL`);
      }
      if (node.at("callbacks")) {
        this.#warn(`${label} has callbacks, which are left out: the API makes those calls`);
      }

      const body = node.at("requestBody");
      const responses = (await this.#membersOf(node.at("responses"))).filter(([status]) =>
        !status.startsWith("x-")
      );
      const operation: Operation = {
        path,
        method,
        notes: notesOf(node),
        parameters: await this.#readParameters([...new Set([target, own, node])]),
        requestBody: body && await this.#readCarrier(body),
        responses: await readMembers(responses, (response) => this.#readCarrier(response)),
      };
      const typesOf = (key: string): string[] | undefined =>
        (node.at(key) ?? this.#root.at(key))?.items().map((type) => type.text());
      operations.push(
        this.#isSwagger
          ? upgrade(operation, typesOf("consumes"), typesOf("produces"), this.#warn)
          : operation,
      );
    }
    return operations;
  }

  /** An operation's parameter replaces the path's of the same name and location. */
  async #readParameters(owners: Node[]): Promise<Parameter[]> {
    const parameters = new Map<string, Parameter>();
    for (
      const listed of owners.flatMap((owner) => owner.at("parameters")?.items() ?? [])
    ) {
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
      carrier.content = await readMembers(content.members(), (media) => this.#readMedia(media));
    }
    if (headers) {
      carrier.headers = await readMembers(
        await this.#membersOf(headers),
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
      media.encoding = Object.fromEntries(
        encoding.members().map(([name, field]) => [name, encodingOf(field)]),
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
    hasHeaders: !!node.at("headers"),
  };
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
