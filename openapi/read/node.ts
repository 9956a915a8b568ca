import { DocumentError } from "../model/document_error.ts";
import { escapePointerSegment } from "../model/json_pointer.ts";
import type { DocumentFile } from "./files.ts";

/** A value has the wrong JSON type for its place. Inside a schema, this is only a warning. */
export class TypeMismatchError extends DocumentError {
  readonly node: Node;
  readonly reason: string;
  /** A description of the expected value, such as `"an object"`. */
  readonly expected: string;

  constructor(node: Node, expected: string, reason: string) {
    super(node.place, reason);
    this.node = node;
    this.reason = reason;
    this.expected = expected;
  }
}

/** A value and its position in a file. An accessor throws if the value has another type. */
export class Node {
  readonly file: DocumentFile;
  readonly value: unknown;
  /** The JSON pointer from the file's root to the value. */
  readonly pointer: string;

  constructor(file: DocumentFile, value: unknown = file.root, pointer = "") {
    this.file = file;
    this.value = value;
    this.pointer = pointer;
  }

  /** The file name and the pointer, for messages. */
  get place(): string {
    return this.pointer ? `${this.file.name}#${this.pointer}` : this.file.name;
  }

  /** The file's URL and the pointer, which identify the value within the document. */
  get url(): string {
    return `${this.file.url.href}#${this.pointer}`;
  }

  /** Throws a `DocumentError` for this place. */
  throwError(reason: string): never {
    throw new DocumentError(this.place, reason);
  }

  /**
   * The `$ref` member, if it is a string. Otherwise it is the schema of a property named `$ref`.
   */
  get reference(): Node | undefined {
    const reference = this.at("$ref");
    return typeof reference?.value === "string" ? reference : undefined;
  }

  /** Returns a member, or `undefined` if it is absent or `null`, as a YAML key with no value is. */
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

  /** Returns an object's members. A `null` member becomes an empty object. */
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

  /**
   * Converts any scalar, since YAML parses an unquoted `2.0` or `true` as a number or a boolean.
   */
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

  /** Returns an object with those of `keys` that are present. */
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
