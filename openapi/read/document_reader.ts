import {
  type Document,
  type Encoding,
  formatOperation,
  type Media,
  type Operation,
  type Parameter,
  type SchemaContainer,
} from "../model/document.ts";
import { createLocalWarn, type Warn } from "../model/warnings.ts";
import type { DocumentFile, OnProgress } from "./files.ts";
import { readAnnotations, readMembers } from "./members.ts";
import { Node } from "./node.ts";
import { readOrWarn } from "./read_or_warn.ts";
import { ReferenceResolver } from "./references.ts";
import { SchemaReader } from "./schema_reader.ts";
import { type OperationServers, readServerURLs, warnAboutOwnServers } from "./servers.ts";
import { upgradeOperation } from "./swagger.ts";

const METHODS = ["get", "put", "post", "delete", "options", "head", "patch"];
const UNSUPPORTED_METHODS = ["trace", "query", "additionalOperations"];
const COMPONENT_SECTIONS = ["responses", "parameters", "requestBodies", "headers"];
const ENCODING_KEYS = ["style", "explode", "allowReserved"];

/** Reads a whole document, starting from its entry file. */
export function readDocument(
  entry: DocumentFile,
  allowNetwork: boolean,
  warn: Warn,
  onProgress: OnProgress,
): Promise<Document> {
  const references = new ReferenceResolver(entry, allowNetwork, onProgress, warn);
  return new DocumentReader(new Node(entry), references, warn).read();
}

class DocumentReader {
  readonly #root: Node;
  readonly #references: ReferenceResolver;
  readonly #schemas: SchemaReader;
  readonly #warn: Warn;
  readonly #isSwagger: boolean;
  /** The `servers` of each operation that has been read. */
  readonly #servers: OperationServers[] = [];

  constructor(root: Node, references: ReferenceResolver, warn: Warn) {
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
    const getComponents = async (name: string): Promise<[string, Node][]> => {
      const section = declared.get(name);
      if (!section) return [];
      const read = (): Promise<[string, Node][]> => this.#references.getMembers(section);
      return await this.#readMember(section, read, isOptional) ?? [];
    };
    await this.#schemas.declare(
      this.#isSwagger
        ? await this.#references.getMembers(this.#root.at("definitions"))
        : await getComponents("schemas"),
      (schema) => (isOptional && !this.#isSwagger) || this.#references.isRefSibling(schema),
    );

    const operations: Operation[] = [];
    for (const [path, item] of await this.#references.getMembers(this.#root.at("paths"))) {
      if (path.startsWith("x-")) continue;
      operations.push(...await this.#readMember(item, () => this.#readPathItem(path, item)) ?? []);
    }
    warnAboutOwnServers(
      this.#servers,
      await readServerURLs(this.#root.at("servers"), this.#references),
      this.#warn,
    );
    const warnAboutDocument = (text: string): void =>
      this.#warn({ kind: text, place: this.#root.place, text });
    if (isNonEmpty(this.#root.at("webhooks"))) {
      warnAboutDocument("webhooks are left out: the API makes those calls");
    }
    if (operations.length === 0) warnAboutDocument("the document has no operations");

    const components: Document["components"] = {};
    for (const section of COMPONENT_SECTIONS) {
      components[section] = await this.#readContainers(await getComponents(section), isOptional);
    }
    return { operations, components, schemas: await this.#schemas.readNamed(operations) };
  }

  /** Returns the sections of `components`, such as `schemas`. */
  async #readComponentSections(): Promise<Map<string, Node>> {
    const section = this.#root.at("components");
    // PHP's `json_encode` writes an empty object as `[]`.
    if (!section || !isNonEmpty(section)) return new Map();
    const members = await readOrWarn(
      section,
      this.#warn,
      () => this.#references.getMembers(section),
    );
    return new Map(members ?? (section.reference ? this.#references.getOwnMembers(section) : []));
  }

  /**
   * Reads a member. If it is optional or is a sibling of a `$ref`, an error in it is only a
   * warning, since release 2.1.0 did not read those members and accepted such documents.
   */
  #readMember<T>(member: Node, read: () => Promise<T>, isOptional = false): Promise<T | undefined> {
    return isOptional || this.#references.isRefSibling(member)
      ? this.#schemas.withPolicy("throwIfUsed", () => readOrWarn(member, this.#warn, read))
      : read();
  }

  async #readContainers(
    members: [string, Node][],
    isOptional = false,
  ): Promise<Record<string, SchemaContainer>> {
    const entries: [string, SchemaContainer][] = [];
    for (const [key, member] of members) {
      const container = await this.#readMember(
        member,
        () => this.#readContainer(member),
        isOptional,
      );
      if (container) entries.push([key, container]);
    }
    return Object.fromEntries(entries);
  }

  /** The siblings of a path item's `$ref` override the members of its target. */
  async #readPathItem(path: string, own: Node): Promise<Operation[]> {
    if (!path.startsWith("/")) own.throwError('a path must start with "/"');
    const target = await this.#references.resolve(own);
    const item = new Map([...target.members(), ...own.members()]);
    const operations: Operation[] = [];
    for (const [method, member] of item) {
      const place = formatOperation({ method, path });
      if (UNSUPPORTED_METHODS.includes(method)) {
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
        urls: await readServerURLs(servers, this.#references),
      });
      if (isNonEmpty(node.at("callbacks"))) {
        this.#warn({
          kind: "callbacks",
          place,
          text: `${place} has callbacks, which are left out: the API makes those calls`,
        });
      }

      const body = node.at("requestBody");
      const responses = (await this.#references.getMembers(node.at("responses"))).filter((
        [status],
      ) => !status.startsWith("x-"));
      const operation: Operation = {
        path,
        method,
        annotations: readAnnotations(node),
        parameters: await this.#readParameters([...new Set([target, own, node])]),
        requestBody: body && await this.#readContainer(body),
        responses: await this.#readContainers(responses),
      };
      operations.push(this.#isSwagger ? await this.#upgrade(operation, node) : operation);
    }
    return operations;
  }

  /** A Swagger operation's `consumes` and `produces` override the document's. */
  async #upgrade(operation: Operation, node: Node): Promise<Operation> {
    const readMediaTypes = async (key: string): Promise<string[] | undefined> => {
      const types = await this.#references.resolveMember(node.at(key) ? node : this.#root, key);
      return types?.items().map((type) => type.text());
    };
    return upgradeOperation(
      operation,
      await readMediaTypes("consumes"),
      await readMediaTypes("produces"),
      createLocalWarn(formatOperation(operation), this.#warn),
    );
  }

  /** An operation's parameter overrides the path item's parameter of the same name and location. */
  async #readParameters(owners: Node[]): Promise<Parameter[]> {
    const parameters = new Map<string, Parameter>();
    const lists: Node[][] = [];
    for (const owner of owners) {
      lists.push((await this.#references.resolveMember(owner, "parameters"))?.items() ?? []);
    }
    for (const listed of lists.flat()) {
      const node = await this.#references.resolve(listed);
      const [name, location] = ["name", "in"].map((key) =>
        (node.at(key) ?? node.throwError(`it has no "${key}"`)).text()
      );
      const parameter = { ...await this.#readContainer(node), name: name!, in: location! };
      parameters.set(
        `${location} ${location === "header" ? name!.toLowerCase() : name}`,
        parameter,
      );
    }
    return [...parameters.values()];
  }

  async #readContainer(start: Node): Promise<SchemaContainer> {
    const node = await this.#references.resolve(start);
    const container: SchemaContainer = {
      ...readAnnotations(node),
      ...node.pick(["required", ...ENCODING_KEYS, "x-multi-segment", "collectionFormat"]),
    };
    // In Swagger, a parameter or header has its schema keywords directly on it.
    const schema = node.at("schema") ?? (this.#isSwagger && node.at("type") ? node : undefined);
    if (schema) container.schema = await this.#schemas.read(schema);
    const [content, headers] = [node.at("content"), node.at("headers")];
    if (content) container.content = await this.#readContent(content);
    if (headers) {
      container.headers = await this.#readContainers(await this.#references.getMembers(headers));
    }
    return container;
  }

  /**
   * A broken `$ref` is ignored with a warning. If it has no sibling media types, the body is a
   * `Blob`.
   */
  async #readContent(content: Node): Promise<Record<string, Media>> {
    const read = (members: [string, Node][]): Promise<Record<string, Media>> =>
      readMembers(members, (media) => this.#readMedia(media));
    const readAll = async (): Promise<Record<string, Media>> =>
      await read(await this.#references.getMembers(content));
    if (!content.reference) return await readAll();
    const own = this.#references.getOwnMembers(content);
    return await readOrWarn(content, this.#warn, readAll) ??
      (own.length > 0 ? await read(own) : { "*/*": {} });
  }

  async #readMedia(start: Node): Promise<Media> {
    const node = await this.#references.resolve(start);
    const version = `${this.#root.at("openapi")?.value}`;
    const isBefore32 = !version.startsWith("3.2");
    const media: Media = { isBefore32, isBefore31: isBefore32 && !version.startsWith("3.1") };
    const [schema, encoding] = [node.at("schema"), node.at("encoding")];
    if (schema) media.schema = await this.#schemas.read(schema);
    const itemSchema = await this.#schemas.readOrUnknown(node.at("itemSchema"));
    if (itemSchema) media.itemSchema = itemSchema;
    if (encoding) {
      media.encoding = await readMembers(
        await this.#references.getMembers(encoding),
        (field) => this.#readEncoding(field),
      );
    }
    return media;
  }

  /** A broken `$ref` is ignored with a warning, and its siblings are used instead. */
  async #readEncoding(field: Node): Promise<Encoding> {
    if (!field.at("$ref")) return toEncoding(field);
    const readTarget = async (): Promise<Encoding> =>
      toEncoding(await this.#references.resolve(field));
    return await readOrWarn(field, this.#warn, readTarget) ?? toEncoding(field);
  }
}

function toEncoding(node: Node): Encoding {
  const contentType = node.at("contentType")?.text();
  return {
    ...node.pick(ENCODING_KEYS),
    ...contentType && { contentType },
    hasHeaders: isNonEmpty(node.at("headers")),
  };
}

function isNonEmpty(section: Node | undefined): boolean {
  return Object.keys(section?.value ?? {}).length > 0;
}

/** Whether a document is Swagger 2.0 rather than OpenAPI 3.0 to 3.2. Throws if it is neither. */
function isSwagger(root: Node): boolean {
  if (typeof root.value !== "object") {
    root.throwError("it is not an OpenAPI document, but plain text or a web page");
  }
  const [swagger, openapi] = [root.at("swagger"), root.at("openapi")];
  const version = swagger ?? openapi ??
    root.throwError('it is not an OpenAPI document: it has no "openapi" or "swagger" version');
  // YAML parses an unquoted 2.0 or 3.0 as the number 2 or 3.
  const known = swagger ? /^2(\.0)?$/ : /^3(\.[012](\.\S+)?)?$/;
  if (!known.test(version.text())) {
    version.throwError(`${version.text()} is not Swagger 2.0, or OpenAPI 3.0 to 3.2`);
  }
  return !!swagger;
}
