// Tells the platform's objects apart, whichever realm or polyfill made them, and whether or not
// their class is a global here.

/** Whether a value is an object, and not `null` or a function. */
export function isObject(value: unknown): value is Record<PropertyKey, unknown> {
  return typeof value === "object" && value !== null;
}

/** Whether a value is an object of no built-in kind: a literal, or an instance of an app's class. */
export function isRecord(value: unknown): boolean {
  if (Object.prototype.toString.call(value) !== "[object Object]") return false;
  return (value as object).constructor === Object ? !isStream(value) : !isRawBody(value);
}

export function isURL(value: unknown): value is URL {
  return isKind(value, "URL", "toJSON");
}

export function isRequest(value: unknown): value is Request {
  return isKind(value, "Request", "arrayBuffer");
}

export function isSearchParams(value: unknown): value is URLSearchParams {
  return isKind(value, "URLSearchParams", "append");
}

export function isFormData(value: unknown): value is FormData {
  // The second is npm's form-data, which has many fields and, in some versions, no tag.
  return isKind(value, "FormData", "append") ||
    (isNodeStream(value) && "getBoundary" in value);
}

export function isBlob(value: unknown): value is Blob {
  return isKind(value, "Blob", "slice") || isKind(value, "File", "stream");
}

export function isArrayBuffer(value: unknown): value is ArrayBuffer {
  return isKind(value, "ArrayBuffer", "slice");
}

export function isWebStream(value: unknown): value is ReadableStream<Uint8Array> {
  return isKind(value, "ReadableStream", "getReader");
}

/** Whether a value is one of Node's streams. An old one, such as npm's form-data, is not iterable. */
export function isNodeStream(value: unknown): value is { pipe: unknown } {
  return isObject(value) && typeof value.pipe === "function" && typeof value.on === "function";
}

/** Whether `fetch` reads a body piece by piece: a web stream, a Node stream or an async generator. */
export function isStream(value: unknown): boolean {
  return isWebStream(value) || (isObject(value) && Symbol.asyncIterator in value);
}

/** Whether `fetch` takes a value as a body as it is. */
export function isRawBody(value: unknown): boolean {
  return isFormData(value) || isSearchParams(value) || isBlob(value) || isStream(value) ||
    isArrayBuffer(value) || ArrayBuffer.isView(value);
}

/**
 * The tag holds across realms. React Native's and happy-dom's classes have none, so they go by the
 * global, or else by their name and a method. An app's own class of that name gives itself away by a
 * public field that the platform's has not.
 */
function isKind(value: unknown, name: string, method: string): boolean {
  if (!isObject(value)) return false;
  if (value[Symbol.toStringTag] === name) return true;
  if (typeof value[method] !== "function") return false;
  const Class = Reflect.get(globalThis, name);
  if (Class && value instanceof Class) return true;
  const isAppsField = (key: string): boolean => !key.startsWith("_") && !(key in Class.prototype);
  return value.constructor?.name === name && !(Class && Object.keys(value).some(isAppsField));
}
