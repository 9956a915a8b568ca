/** What an endpoint's maker takes after the function. */
export interface EndpointOptions<Files extends boolean = boolean> {
  /** The largest request, in place of the handler's `maxBytes`. With `files` it is 10 MiB by default. */
  readonly maxBytes?: number | undefined;
  /** Whether the arguments may hold a `File` or a `Blob` at any depth, and the result may be one. */
  readonly files?: Files | undefined;
}

/** What `a.endpoint.get` takes after the function. */
export interface GetOptions<Files extends boolean = boolean> extends EndpointOptions<Files> {
  /** Its `Cache-Control`, `"no-cache"` by default. It is private unless it says `public`. */
  readonly cache?: string | undefined;
}

/** Who may keep the answers of a `get`, and for how long. */
export interface CachePolicy {
  readonly directives: string;
  readonly isPublic: boolean;
}

/** An endpoint's options, checked and with their defaults. */
export interface ResolvedOptions {
  /** `undefined` stands for the handler's. */
  readonly maxBytes: number | undefined;
  readonly files: boolean;
  readonly cache: CachePolicy;
}

const MAX_BYTES_WITH_FILES = 10_485_760; // 10 MiB

/** Throws for options that the endpoint `name` cannot have. */
export function resolveOptions(
  { maxBytes, files, cache }: GetOptions,
  { name, method, isGuarded }: { name: string; method: string; isGuarded: boolean },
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
  if (policy.isPublic && isGuarded) {
    throwInvalid(
      "it has a guard, so a public cache would hand its answer to callers that the guard refuses",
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
