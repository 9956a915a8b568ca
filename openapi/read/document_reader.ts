import {
  type Carrier,
  type Document,
  type Encoding,
  labelOf,
  type Media,
  type Operation,
  type Parameter,
} from "../model/document.ts";
import { type Warn, warningAt } from "../model/warnings.ts";
import type { File, Progress } from "./files.ts";
import { notesOf, readMembers } from "./members.ts";
import { Node } from "./node.ts";
import { readOrWarn } from "./read_or_warn.ts";
import { References } from "./references.ts";
import { SchemaReader } from "./schema_reader.ts";
import { type Servers, urlsOf, warnOfOwnServers } from "./servers.ts";
import { upgrade } from "./swagger.ts";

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
  return new DocumentReader(
    new Node(entry),
    new References(entry, allowNetwork, onProgress, warn),
    warn,
  )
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
    const declared = await this.#readComponentSections();
    // Where `components` is a `$ref`, a broken component is an error only if an operation uses it.
    const isOptional = !!this.#root.at("components")?.reference;
    const getMembers = async (section: Node | undefined): Promise<[string, Node][]> =>
      section &&
        await this.#readMember(section, () => this.#references.membersOf(section), isOptional) ||
      [];
    await this.#schemas.declare(
      this.#isSwagger
        ? await this.#references.membersOf(this.#root.at("definitions"))
        : await getMembers(declared.get("schemas")),
      (schema) => (isOptional && !this.#isSwagger) || this.#references.isBesideReference(schema),
    );

    const operations: Operation[] = [];
    for (const [path, item] of await this.#references.membersOf(this.#root.at("paths"))) {
      if (path.startsWith("x-")) continue;
      operations.push(...await this.#readMember(item, () => this.#readPathItem(path, item)) ?? []);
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
      components[kind] = await this.#readCarriers(await getMembers(declared.get(kind)), isOptional);
    }
    return { operations, components, schemas: await this.#schemas.readNamed(operations) };
  }

  /** The members of `components`, such as `schemas`. */
  async #readComponentSections(): Promise<Map<string, Node>> {
    const section = this.#root.at("components");
    // PHP writes an empty object as a list.
    if (!section || !hasAny(section)) return new Map();
    const members = await readOrWarn(
      section,
      this.#warn,
      () => this.#references.membersOf(section),
    );
    return new Map(members ?? (section.reference ? this.#references.getOwnMembers(section) : []));
  }

  /** Reads a member. If it is broken, and optional or written beside a `$ref`, it is ignored with a warning. */
  #readMember<T>(member: Node, read: () => Promise<T>, isOptional = false): Promise<T | undefined> {
    return isOptional || this.#references.isBesideReference(member)
      ? this.#schemas.withPolicy("throwIfUsed", () => readOrWarn(member, this.#warn, read))
      : read();
  }

  async #readCarriers(
    members: [string, Node][],
    isOptional = false,
  ): Promise<Record<string, Carrier>> {
    const entries: [string, Carrier][] = [];
    for (const [key, member] of members) {
      const carrier = await this.#readMember(member, () => this.#readCarrier(member), isOptional);
      if (carrier) entries.push([key, carrier]);
    }
    return Object.fromEntries(entries);
  }

  /** What stands beside a path item's `$ref` is laid over what that points to. */
  async #readPathItem(path: string, own: Node): Promise<Operation[]> {
    if (!path.startsWith("/")) own.refuse('a path must start with "/"');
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
        responses: await this.#readCarriers(responses),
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
    if (content) carrier.content = await this.#readContent(content);
    if (headers) {
      carrier.headers = await this.#readCarriers(await this.#references.membersOf(headers));
    }
    return carrier;
  }

  /** A broken `$ref` is ignored with a warning. With no media type beside it, the body is bytes of any type. */
  async #readContent(content: Node): Promise<Record<string, Media>> {
    const read = (members: [string, Node][]): Promise<Record<string, Media>> =>
      readMembers(members, (media) => this.#readMedia(media));
    const readAll = async (): Promise<Record<string, Media>> =>
      await read(await this.#references.membersOf(content));
    if (!content.reference) return await readAll();
    const own = this.#references.getOwnMembers(content);
    return await readOrWarn(content, this.#warn, readAll) ??
      (own.length > 0 ? await read(own) : { "*/*": {} });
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
        async (field) => {
          const readTarget = async (): Promise<Encoding> =>
            encodingOf(await this.#references.resolve(field));
          return field.at("$ref") && await readOrWarn(field, this.#warn, readTarget) ||
            encodingOf(field);
        },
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
