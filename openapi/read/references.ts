import { DocumentError } from "../model/document_error.ts";
import { type Warn, warningAt } from "../model/warnings.ts";
import { type File, isOnNetwork, nameOf, type Progress, readFile } from "./files.ts";
import { MAX_FILES, MAX_OBJECTS } from "./limits.ts";
import { Node, WrongKind } from "./node.ts";

/** Follows the `$ref`s of one document, and reads each file once. */
export class References {
  readonly #files = new Map<string, File>();
  readonly #allowNetwork: boolean;
  readonly #onProgress: Progress;
  readonly #warn: Warn;
  readonly #besideReferences = new WeakSet<Node>();
  #objects = 0;

  constructor(entry: File, allowNetwork: boolean, onProgress: Progress, warn: Warn) {
    this.#warn = warn;
    this.#files.set(entry.url.href, entry);
    this.#allowNetwork = allowNetwork;
    this.#onProgress = onProgress;
  }

  /** Counts an object that is read, since `$ref`s can multiply a small document. */
  count(node: Node): void {
    if (++this.#objects > MAX_OBJECTS) {
      node.refuse(`with its $refs written out, the document has more than ${MAX_OBJECTS} objects`);
    }
  }

  /** The object itself, or the one at the end of its chain of `$ref`s. */
  async resolve(start: Node): Promise<Node> {
    this.count(start);
    const seen = new Set<unknown>();
    let node = start;
    for (let reference = node.at("$ref"); reference; reference = node.at("$ref")) {
      if (reference.value === "") {
        warningAt(reference.place, this.#warn)("a pointer", "it is empty, so it is ignored");
        break;
      }
      if (seen.has(node.value)) start.refuse("its $ref leads in a circle");
      seen.add(node.value);
      node = await this.targetOf(reference);
    }
    return node;
  }

  /** The member under a key, or what it points to. A bundler follows a `$ref` wherever it stands. */
  at(owner: Node, key: string): Promise<Node> | Node | undefined {
    const member = owner.at(key);
    return member?.reference ? this.resolve(member) : member;
  }

  /** An object's members. Those beside a `$ref` are laid over those that it points to. */
  async membersOf(start: Node | undefined): Promise<[string, Node][]> {
    const chain = start ? [start] : [];
    for (const { reference } of chain) {
      if (!reference) break;
      const target = await this.targetOf(reference);
      if (chain.some(({ value }) => value === target.value)) {
        start!.refuse("its $ref leads in a circle");
      }
      chain.push(target);
    }
    return [...new Map(chain.reverse().flatMap((node) => this.getOwnMembers(node)))];
  }

  /** An object's members, without following its `$ref`. */
  getOwnMembers(node: Node): [string, Node][] {
    if (!node.reference) return node.members();
    // Text beside a `$ref` describes it, and is no member.
    const members = node.members().filter(([, { value }]) => typeof value === "object");
    for (const [, member] of members) this.#besideReferences.add(member);
    return members;
  }

  /** Whether a member that this class returned was written beside a `$ref`, where the specification ignores it. */
  isBesideReference(member: Node): boolean {
    return this.#besideReferences.has(member);
  }

  /** What the text of a `$ref` points to. `passed` holds the `$ref`s that have led here. */
  async targetOf(reference: Node, passed: Set<string> = new Set()): Promise<Node> {
    const text = reference.text();
    if (text === "") throw new WrongKind(reference, "a pointer", "it is empty");
    const [, address, fragment] = /^([^#]*)#?(.*)$/s.exec(text)!;
    if (fragment !== "" && !fragment!.startsWith("/")) {
      reference.refuse(
        `"${text}" is an anchor; use a JSON pointer, such as "#/components/schemas/Name"`,
      );
    }
    let node = new Node(address ? await this.#fileAt(address, reference) : reference.file);
    for (const step of fragment!.split("/").slice(1)) {
      // Many documents leave a `%` in a pointer unencoded.
      const [key, asWritten] = [decoded(step), step].map((each) =>
        each.replaceAll("~1", "/").replaceAll("~0", "~")
      );
      // A pointer may lead on through another `$ref`, as it would in the bundled document.
      const followed = new Set(passed);
      while (!node.at(key!) && !node.at(asWritten!) && node.reference) {
        if (followed.has(node.place)) node.refuse("its $ref leads in a circle");
        this.count(node);
        node = await this.targetOf(node.reference, followed.add(node.place));
      }
      node = node.at(key!) ?? node.at(asWritten!) ??
        reference.refuse(`"${text}" points to nothing: there is no "${key}"`);
    }
    return node;
  }

  async #fileAt(address: string, reference: Node): Promise<File> {
    const base = reference.file.url;
    if (!URL.canParse(address, base)) reference.refuse(`"${address}" is not a path or a URL`);
    // As in a pointer, a `%` may have been left unencoded.
    const url = new URL(address.replace(/%(?![\da-f]{2})/gi, "%25"), base);
    const known = this.#files.get(url.href);
    if (known) return known;

    // A file URL with a host is a network share on Windows.
    const isOnDisk = url.protocol === "file:" && url.host === "";
    if (!isOnDisk && !isOnNetwork(url)) {
      reference.refuse(`"${address}" is neither a file nor on the web`);
    }
    if (isOnDisk && isOnNetwork(base)) {
      reference.refuse("a downloaded document may not refer to a file on this machine");
    }
    if (!isOnDisk && !this.#allowNetwork) {
      reference.refuse(`${nameOf(url)} is on the network; pass --allow-network to download it`);
    }
    if (this.#files.size >= MAX_FILES) {
      reference.refuse(`the document has more than ${MAX_FILES} files`);
    }
    try {
      const file = await readFile(url, this.#onProgress);
      this.#files.set(url.href, file);
      return file;
    } catch (error) {
      if (!(error instanceof DocumentError)) throw error;
      return reference.refuse(error.message.replace(/^Cannot/, "cannot"));
    }
  }
}

function decoded(step: string): string {
  try {
    return decodeURIComponent(step);
  } catch {
    return step;
  }
}
