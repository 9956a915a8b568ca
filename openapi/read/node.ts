import { DocumentError } from "../model/document_error.ts";
import { escapePointerSegment } from "../model/json_pointer.ts";
import type { DocumentFile } from "./files.ts";

/** A value is not of the kind that its place needs. In a schema, that costs only a warning. */
export class TypeMismatchError extends DocumentError {
  readonly node: Node;
  readonly reason: string;
  /** What should have been there. */
  readonly expected: string;

  constructor(node: Node, expected: string, reason: string) {
    super(node.place, reason);
    this.node = node;
    this.reason = reason;
    this.expected = expected;
  }
}

/** A value in a file, which knows its place, and refuses to be read as what it is not. */
export class Node {
  readonly file: DocumentFile;
  readonly value: unknown;
  /** A JSON pointer. */
  readonly pointer: string;

  constructor(file: DocumentFile, value: unknown = file.root, pointer = "") {
    this.file = file;
    this.value = value;
    this.pointer = pointer;
  }

  /** Names it in a message. */
  get place(): string {
    return this.pointer ? `${this.file.name}#${this.pointer}` : this.file.name;
  }

  /** Its file's URL and its pointer, which identify it within the document. */
  get url(): string {
    return `${this.file.url.href}#${this.pointer}`;
  }

  /** Throws the error for this place. */
  throwError(reason: string): never {
    throw new DocumentError(this.place, reason);
  }

  /** The `$ref` that it is, if it is one. A property of that name has a schema, and not text. */
  get reference(): Node | undefined {
    const reference = this.at("$ref");
    return typeof reference?.value === "string" ? reference : undefined;
  }

  /** The member under a key, unless it is absent or `null`, as an empty YAML key is. */
  at(key: string): Node | undefined {
    const value = isObject(this.value) && Object.hasOwn(this.value, key)
      ? this.value[key]
      : undefined;
    if (value === undefined || value === null) return undefined;
    return new Node(
      this.file,
      value,
      `${this.pointer}/${escapePointerSegment(key)}`,
    );
  }

  object(): Record<string, unknown> {
    if (isObject(this.value) && !Array.isArray(this.value)) return this.value;
    throw this.#mismatchError("an object");
  }

  /** An object's members. One that is `null` counts as empty. */
  members(): [string, Node][] {
    const empty = (key: string): Node =>
      new Node(this.file, {}, `${this.pointer}/${escapePointerSegment(key)}`);
    return Object.keys(this.object()).map((key) => [key, this.at(key) ?? empty(key)]);
  }

  items(): Node[] {
    return this.list().map((_, index) => {
      const item = this.at(`${index}`);
      if (!item) throw new TypeMismatchError(this, "an item", `its item ${index} is empty`);
      return item;
    });
  }

  list(): unknown[] {
    if (Array.isArray(this.value)) return this.value;
    throw this.#mismatchError("a list");
  }

  /** YAML reads an unquoted name such as `2.0` or `true` as another type. */
  text(): string {
    if (isObject(this.value)) throw this.#mismatchError("text");
    return `${this.value}`;
  }

  #mismatchError(expected: string): TypeMismatchError {
    return new TypeMismatchError(
      this,
      expected,
      `it must be ${expected}, not ${describeType(this.value)}`,
    );
  }

  /** The members under `keys`, for those that it has. */
  pick(keys: readonly string[]): Record<string, unknown> {
    const object = this.object();
    return Object.fromEntries(
      keys.filter((key) => Object.hasOwn(object, key)).map((key) => [key, object[key]]),
    );
  }
}

function isObject(value: unknown): value is Record<string, unknown> {
  return typeof value === "object" && value !== null;
}

function describeType(value: unknown): string {
  if (Array.isArray(value)) return "a list";
  if (value === null) return "empty";
  return isObject(value) ? "an object" : `a ${typeof value}`;
}
