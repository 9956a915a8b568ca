import { DocumentError } from "../document_error.ts";
import type { File } from "./files.ts";

/** A value in a file, which knows its place, and refuses to be read as what it is not. */
export class Node {
  readonly file: File;
  readonly value: unknown;
  /** A JSON pointer. */
  readonly pointer: string;

  constructor(file: File, value: unknown = file.root, pointer = "") {
    this.file = file;
    this.value = value;
    this.pointer = pointer;
  }

  /** Throws the error for this place. */
  refuse(state: string): never {
    throw new DocumentError(
      this.pointer ? `${this.file.name}#${this.pointer}` : this.file.name,
      state,
    );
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
      `${this.pointer}/${pointerStep(key)}`,
    );
  }

  object(): Record<string, unknown> {
    if (isObject(this.value) && !Array.isArray(this.value)) return this.value;
    return this.refuse(`it must be an object, not ${kindOf(this.value)}`);
  }

  /** An object's members. One that is `null` counts as empty. */
  members(): [string, Node][] {
    return Object.keys(this.object()).map((
      key,
    ) => [key, this.at(key) ?? new Node(this.file, {}, this.pointer)]);
  }

  items(): Node[] {
    if (!Array.isArray(this.value)) this.refuse(`it must be a list, not ${kindOf(this.value)}`);
    return this.value.map((_, index) =>
      this.at(`${index}`) ?? this.refuse(`its item ${index} is empty`)
    );
  }

  /** YAML reads an unquoted name such as `2.0` or `true` as another type. */
  text(): string {
    return isObject(this.value)
      ? this.refuse(`it must be text, not ${kindOf(this.value)}`)
      : `${this.value}`;
  }

  /** The members under `keys`, for those that it has. */
  pick(keys: readonly string[]): Record<string, unknown> {
    const object = this.object();
    return Object.fromEntries(
      keys.filter((key) => Object.hasOwn(object, key)).map((key) => [key, object[key]]),
    );
  }
}

/** A key as one step of a JSON pointer. */
export function pointerStep(key: string): string {
  return key.replaceAll("~", "~0").replaceAll("/", "~1");
}

function isObject(value: unknown): value is Record<string, unknown> {
  return typeof value === "object" && value !== null;
}

function kindOf(value: unknown): string {
  if (Array.isArray(value)) return "a list";
  if (value === null) return "empty";
  return isObject(value) ? "an object" : `a ${typeof value}`;
}
