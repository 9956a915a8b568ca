/** An endpoint's options, passed after its function. */
export interface EndpointOptions<Files extends boolean = boolean> {
  /**
   * The maximum request size in bytes, overriding the handler's `maxBytes`.
   * @default The handler's `maxBytes`, or 10 MiB with `files`
   */
  readonly maxBytes?: number | undefined;
  /**
   * Allows uploads (a `File` or a `Blob` at any depth in the arguments) and downloads (one as the result).
   * @default false
   */
  readonly files?: Files | undefined;
}

/** The options of `a.endpoint.get`. */
export interface GetOptions<Files extends boolean = boolean> extends EndpointOptions<Files> {
  /**
   * The response's `Cache-Control` header. `private` is added unless it says `public`.
   * @default "no-cache"
   */
  readonly cache?: string | undefined;
}

/** A `get` endpoint's `Cache-Control`, and whether shared caches may store its responses. */
export interface CachePolicy {
  readonly directives: string;
  readonly isPublic: boolean;
}

/** An endpoint's options, validated and with their defaults applied. */
export interface ResolvedOptions {
  /** `undefined` means the handler's limit. */
  readonly maxBytes: number | undefined;
  readonly files: boolean;
  readonly cache: CachePolicy;
}

const MAX_BYTES_WITH_FILES = 10_485_760; // 10 MiB

/** Applies the defaults, and throws for invalid options. */
export function resolveOptions(
  { maxBytes, files, cache }: GetOptions,
  { name, method, protectedBy }: {
    name: string;
    method: string;
    protectedBy: "guard" | "wrap" | undefined;
  },
): ResolvedOptions {
  const throwInvalid = (reason: string, Class = TypeError): never => {
    throw new Class(`Cannot make the endpoint "${name}": ${reason}`);
  };
  if (maxBytes !== undefined && !(maxBytes >= 0)) {
    throwInvalid(`its maxBytes is ${maxBytes}; give 0 or more`, RangeError);
  }
  if (cache !== undefined && method !== "get") throwInvalid("only a.endpoint.get takes cache");
  if (cache !== undefined && (typeof cache !== "string" || !/^ *[a-z][ -~]*$/i.test(cache))) {
    throwInvalid('its cache must be the value of a Cache-Control header, such as "max-age=60"');
  }
  const policy = parseCachePolicy(cache ?? "no-cache");
  if (policy.isPublic && protectedBy) {
    throwInvalid(
      `it has a ${protectedBy}, so a public cache would hand its answer to callers that the ${protectedBy} refuses`,
    );
  }
  return {
    maxBytes: maxBytes ?? (files ? MAX_BYTES_WITH_FILES : undefined),
    files: !!files,
    cache: policy,
  };
}

function parseCachePolicy(given: string): CachePolicy {
  const unquoted = given.toLowerCase().replace(/"[^"]*"/g, '""');
  const directives = unquoted.split(",").map((directive) => directive.trim());
  const isPublic = directives.includes("public");
  const hasScope = isPublic || directives.includes("private");
  return { directives: hasScope ? given : `private, ${given}`, isPublic };
}
