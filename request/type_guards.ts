// Type guards for web platform objects. They work across realms, with polyfills, and where the
// class is not a global.

/** Whether a value is an object other than `null` or a function. */
export function isObject(value: unknown): value is Record<PropertyKey, unknown> {
  return typeof value === "object" && value !== null;
}

/**
 * Whether a value is an object literal or an instance of a user-defined class, not of a built-in.
 */
export function isRecord(value: unknown): boolean {
  if (Object.prototype.toString.call(value) !== "[object Object]") return false;
  // Fast path for object literals, since this runs for every object in a JSON body. On Deno 2.9 it
  // saves about 10% of the CPU time of a loopback POST with 1,000 objects.
  if ((value as object).constructor === Object) return !isStream(value);
  return !isRawBody(value);
}

export function isURL(value: unknown): value is URL {
  return isInstanceOf(value, "URL", "toJSON");
}

export function isRequest(value: unknown): value is Request {
  return isInstanceOf(value, "Request", "arrayBuffer");
}

export function isSearchParams(value: unknown): value is URLSearchParams {
  return isInstanceOf(value, "URLSearchParams", "append");
}

export function isFormData(value: unknown): value is FormData {
  // The second test is for npm's form-data, which `isInstanceOf` misses: it has many public fields
  // and, in some versions, no `Symbol.toStringTag`.
  return isInstanceOf(value, "FormData", "append") ||
    (isNodeStream(value) && "getBoundary" in value);
}

export function isBlob(value: unknown): value is Blob {
  return isInstanceOf(value, "Blob", "slice") || isInstanceOf(value, "File", "stream");
}

export function isArrayBuffer(value: unknown): value is ArrayBuffer {
  return isInstanceOf(value, "ArrayBuffer", "slice");
}

export function isWebStream(value: unknown): value is ReadableStream<Uint8Array> {
  return isInstanceOf(value, "ReadableStream", "getReader");
}

/**
 * Whether a value is a Node stream. Legacy ones, such as npm's form-data, are not async iterable.
 */
export function isNodeStream(value: unknown): value is { pipe: unknown } {
  return isObject(value) && typeof value.pipe === "function" && typeof value.on === "function";
}

/**
 * Whether a value is a streaming body: a web stream, an iterable Node stream or an async generator.
 */
export function isStream(value: unknown): boolean {
  return isWebStream(value) || (isObject(value) && Symbol.asyncIterator in value);
}

/** Whether a value is an object that `fetch` accepts as a body without serialization. */
export function isRawBody(value: unknown): boolean {
  return isFormData(value) || isSearchParams(value) || isBlob(value) || isStream(value) ||
    isArrayBuffer(value) || ArrayBuffer.isView(value);
}

/**
 * Whether a value is an instance of the built-in class `name`. `Symbol.toStringTag` works across
 * realms, but React Native's and happy-dom's classes lack it. For those, fall back to `instanceof`,
 * and then to the class name plus a characteristic `method`. A user's class with the same name is
 * ruled out if it has a public field that the built-in lacks.
 */
function isInstanceOf(value: unknown, name: string, method: string): boolean {
  if (!isObject(value)) return false;
  if (value[Symbol.toStringTag] === name) return true;
  if (typeof value[method] !== "function") return false;
  const Class = Reflect.get(globalThis, name);
  if (Class && value instanceof Class) return true;
  const isUserField = (key: string): boolean => !key.startsWith("_") && !(key in Class.prototype);
  return value.constructor?.name === name && !(Class && Object.keys(value).some(isUserField));
}
