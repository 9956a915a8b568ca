import { DocumentError, getErrorDetail } from "../model/document_error.ts";
import { createLocalWarn, type Warn } from "../model/warnings.ts";
import { type DocumentFile, getDisplayName, isRemote, type OnProgress, readFile } from "./files.ts";
import { MAX_FILES, MAX_OBJECTS } from "./limits.ts";
import { Node, TypeMismatchError } from "./node.ts";

/** Resolves the `$ref`s of one document, and loads each file once. */
export class ReferenceResolver {
  readonly #files = new Map<string, DocumentFile>();
  readonly #allowNetwork: boolean;
  readonly #onProgress: OnProgress;
  readonly #warn: Warn;
  readonly #refSiblings = new WeakSet<Node>();
  #objectCount = 0;

  constructor(entry: DocumentFile, allowNetwork: boolean, onProgress: OnProgress, warn: Warn) {
    this.#warn = warn;
    this.#files.set(entry.url.href, entry);
    this.#allowNetwork = allowNetwork;
    this.#onProgress = onProgress;
  }

  /**
   * Counts an object against the limit, since `$ref`s can expand a small document exponentially.
   */
  countObject(node: Node): void {
    if (++this.#objectCount > MAX_OBJECTS) {
      node.throwError(
        `with its $refs written out, the document has more than ${MAX_OBJECTS} objects`,
      );
    }
  }

  /** Follows a chain of `$ref`s to its end. A node that is not a `$ref` is returned as it is. */
  async resolve(start: Node): Promise<Node> {
    this.countObject(start);
    const seen = new Set<unknown>();
    let node = start;
    for (let reference = node.at("$ref"); reference; reference = node.at("$ref")) {
      if (reference.value === "") {
        createLocalWarn(reference.place, this.#warn)("a pointer", "it is empty, so it is ignored");
        break;
      }
      if (seen.has(node.value)) start.throwError("its $ref leads in a circle");
      seen.add(node.value);
      node = await this.getTarget(reference);
    }
    return node;
  }

  /**
   * Returns a member, or its target if it is a `$ref`. Like bundlers, this allows a `$ref`
   * anywhere.
   */
  resolveMember(owner: Node, key: string): Promise<Node> | Node | undefined {
    const member = owner.at(key);
    return member?.reference ? this.resolve(member) : member;
  }

  /** Returns an object's members. The siblings of a `$ref` override the members of its target. */
  async getMembers(start: Node | undefined): Promise<[string, Node][]> {
    if (!start) return [];
    const chain = [start];
    let { reference } = start;
    while (reference) {
      const target = await this.getTarget(reference);
      if (chain.some(({ value }) => value === target.value)) {
        start.throwError("its $ref leads in a circle");
      }
      chain.push(target);
      reference = target.reference;
    }
    return [...new Map(chain.reverse().flatMap((node) => this.getOwnMembers(node)))];
  }

  /** Returns an object's members without following its `$ref`. */
  getOwnMembers(node: Node): [string, Node][] {
    if (!node.reference) return node.members();
    // A scalar sibling, such as `description`, annotates the `$ref` and is not a member.
    const members = node.members().filter(([, { value }]) => typeof value === "object");
    for (const [, member] of members) this.#refSiblings.add(member);
    return members;
  }

  /** Whether a member returned by this class is a sibling of a `$ref`, which OpenAPI ignores. */
  isRefSibling(member: Node): boolean {
    return this.#refSiblings.has(member);
  }

  /** Returns the node that a `$ref` string points to. `visited` has the `$ref`s followed so far. */
  async getTarget(reference: Node, visited: Set<string> = new Set()): Promise<Node> {
    const text = reference.text();
    if (text === "") throw new TypeMismatchError(reference, "a pointer", "it is empty");
    const [, address, fragment] = /^([^#]*)#?(.*)$/s.exec(text)!;
    if (fragment !== "" && !fragment!.startsWith("/")) {
      reference.throwError(
        `"${text}" is an anchor; use a JSON pointer, such as "#/components/schemas/Name"`,
      );
    }
    let node = new Node(address ? await this.#loadFile(address, reference) : reference.file);
    for (const segment of fragment!.split("/").slice(1)) {
      // Many documents leave a `%` in a pointer unencoded.
      const [key, asWritten] = [tryDecode(segment), segment].map((each) =>
        each.replaceAll("~1", "/").replaceAll("~0", "~")
      );
      // A pointer may pass through another `$ref`, as it could if the document were bundled.
      const followed = new Set(visited);
      while (!node.at(key!) && !node.at(asWritten!) && node.reference) {
        if (followed.has(node.place)) node.throwError("its $ref leads in a circle");
        this.countObject(node);
        node = await this.getTarget(node.reference, followed.add(node.place));
      }
      node = node.at(key!) ?? node.at(asWritten!) ??
        reference.throwError(`"${text}" points to nothing: there is no "${key}"`);
    }
    return node;
  }

  async #loadFile(address: string, reference: Node): Promise<DocumentFile> {
    const base = reference.file.url;
    if (!URL.canParse(address, base)) reference.throwError(`"${address}" is not a path or a URL`);
    // As in a pointer, a `%` may be unencoded.
    const url = new URL(address.replace(/%(?![\da-f]{2})/gi, "%25"), base);
    const cached = this.#files.get(url.href);
    if (cached) return cached;

    // Reject a file URL that has a host: on Windows, it is a network share.
    const isOnDisk = url.protocol === "file:" && url.host === "";
    if (!isOnDisk && !isRemote(url)) {
      reference.throwError(`"${address}" is neither a file nor on the web`);
    }
    if (isOnDisk && isRemote(base)) {
      reference.throwError("a downloaded document may not refer to a file on this machine");
    }
    if (!isOnDisk && !this.#allowNetwork) {
      reference.throwError(
        `${getDisplayName(url)} is on the network; pass --allow-network to download it`,
      );
    }
    if (this.#files.size >= MAX_FILES) {
      reference.throwError(`the document has more than ${MAX_FILES} files`);
    }
    try {
      const file = await readFile(url, this.#onProgress);
      this.#files.set(url.href, file);
      return file;
    } catch (error) {
      if (!(error instanceof DocumentError)) throw error;
      return reference.throwError(`cannot read ${getErrorDetail(error)}`);
    }
  }
}

function tryDecode(segment: string): string {
  try {
    return decodeURIComponent(segment);
  } catch {
    return segment;
  }
}
