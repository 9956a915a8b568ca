import assert from "node:assert/strict";
import { relative, sep } from "node:path";
import { test } from "node:test";
import { fileURLToPath } from "node:url";
import { ENTRY_POINTS, PACKAGES, readJSON } from "../scripts/packages.ts";
import { ROOT, run } from "../scripts/shell.ts";
import * as root from "../mod.ts";

// Every name here is a promise to users: add to a list, but never take from one.
const EXPORTS: Record<string, { values: string; types: string }> = {
  "@hulla/api": {
    values: "ValidationError api input method output",
    types: `AdapterTools AnyRoute Api ApiConfig Args Call Context ExtraContext FittedAdapters
      Fn InferArgs InferResult Interceptors Invoker ItemStream Middleware Obj Procedure
      ProcedureMaker Resolver RouteTable Router RouterAdapter RouterBase RouterConfig RouterMaker RouterWith
      Signature StandardSchema Typed Validated ValidationIssue`,
  },
  "@hulla/api/adapter": {
    values:
      "asyncValidator createKey createStream encodeKey isAsyncFunction isKeyOf isThenable joinSignals keyStartsWith mapMethods openRoutes openStream overlay partial queryKey",
    types:
      `ItemOf ItemStream StreamEnds StreamName StreamSource UnlessStream AdapterKind AnyTable ArgsFrom BoundRoute Fields Filterable FirstOf IfLeading KnownName Noting Unmatched JoinedSignal KnownSignature OpenRoutes LeadingOf PrefixOf QueryKeyAdapter QueryKeyCall
      RemainingOf RouteKey RouterAdapter Signature SkippableOf TableOwner Typed`,
  },
  "@hulla/api-request": {
    values:
      `HTTPError TimeoutError exchangeJSON isHTTPError isNetworkError maxSize onStatus parseBody parseRequest parseURL parseUrl postForStream postJSON progress
      request resolve resolveAs resolveEvents resolveFull resolveStream response resume retry rq uploadProgress withRequest wrapFetch`,
    types:
      `EncodedCall JSONProtocol UnsentCall ResumeOptions ServerEvent StreamProtocol BodyKinds Expanded Fetch FetchInput HeadersSource PathValue Progress QueryValue
      RequestBody RequestCallContext RequestConfig RequestContext RequestDefaults
      RequestMaker RequestMakers RequestOptions RequestRoute RequestSource
      RequestSummary RequestTarget RetryEvent RetryOptions Serializer TypedRequestConfig
      UrlParams WrappedFetch FullResponse JSONPost JSONReply ParsedRequest QuerySerializer StatusHandlers StatusPattern`,
  },
  "@hulla/api-request/openapi": {
    values: "failed openapi openapiFull openapiStream",
    types:
      "FailedAdapter FailedCheck OpenAPIRoute OpenAPISignature OpenAPIStreamSignature OpenAPIStreamTable OpenAPITable OperationRule Reading Rules Style",
  },
  "@hulla/api-openapi": { values: "DocumentError generate", types: "Generated GenerateOptions" },
  "@hulla/api-query": {
    values:
      "encodeKey infiniteQuery liveQuery mutation partial query queryFilter queryKey streamedQuery",
    types: `InfiniteQueryAdapter InfiniteQueryCall InfiniteQueryOptions MutationAdapter
      MutationCall MutationOptions QueryAdapter QueryCall QueryContext QueryFilter
      QueryOptions QueryResult LiveQueryAdapter StreamContext StreamedQueryAdapter StreamQueryCall StreamQueryOptions`,
  },
  "@hulla/api-swr": {
    values: "encodeKey keyFilter mutation partial queryKey skip subscription swr swrInfinite",
    types: `KeyFilter KeyFilterAdapter KeyFilterCall MutationAdapter MutationCall SWRAdapter
      SWRCall SWRInfiniteAdapter SWRInfiniteCall Subscribe SubscriptionAdapter SubscriptionCall`,
  },
  "@hulla/control": {
    values: "all err gen matchTag ok plain result revive tcf",
    types: "Err ErrorOf Ok Plain Result ResultMethods ResultTags Tagged TcfOptions ValueOf",
  },
  "@hulla/control/adapter": {
    values: "safe",
    types: "SafeAdapter SafeCall SafeResult",
  },
  "@hulla/api-rpc": {
    values: "CallError batch endpoint fail failed isCallError nodeListener remote serve served",
    types:
      `AsJSON BatchOptions CORSOptions EndpointOptions GetMaker GetOptions Endpoint EndpointMaker FailedCall Failure NotInJSON RemoteRoute RemoteSignature
      RemoteTable ServeConfig ServedAdapter ServedRouter RemoteStreamSignature StreamEndpoint StreamMaker`,
  },
};
const words = (text: string) => text.trim().split(/\s+/);

const libraries = { ...ENTRY_POINTS, "@hulla/api-openapi": "openapi/mod.ts" };
for (const [name, file] of Object.entries(libraries)) {
  test(`the exports of ${name}`, async () => {
    const { values, types } = EXPORTS[name]!;
    assert.deepEqual(Object.keys(await import(`../${file}`)), words(values));
    const { nodes } = JSON.parse(run([Deno.execPath(), "doc", "--quiet", "--json", `./${file}`]));
    const { symbols } = Object.values(nodes)[0] as {
      symbols: { name: string; declarations: { declarationKind: string }[] }[];
    };
    const exported = symbols.filter((symbol) =>
      symbol.declarations[0]!.declarationKind === "export"
    );
    assert.deepEqual(
      exported.map(({ name }) => name).sort(),
      [...words(values), ...words(types)].sort(),
    );
  });
}

test("the root module has core, request, rpc and control, and the cache adapters as namespaces", () => {
  const flat = [
    "@hulla/api",
    "@hulla/api-request",
    "@hulla/api-request/openapi",
    "@hulla/api-rpc",
    "@hulla/control",
    "@hulla/control/adapter",
  ];
  assert.deepEqual(
    Object.keys(root),
    [...new Set(flat.flatMap((name) => words(EXPORTS[name]!.values))), "query", "swr"].sort(),
  );
  assert.deepEqual(Object.keys(root.query), words(EXPORTS["@hulla/api-query"]!.values));
  assert.deepEqual(Object.keys(root.swr), words(EXPORTS["@hulla/api-swr"]!.values));
});

test("the packages share one version", () => {
  const { version } = readJSON<{ version: string }>("package.json");
  assert.deepEqual(PACKAGES.map((pkg) => pkg.version), Array(PACKAGES.length).fill(version));
});

const OTHER_IMPORTS: Record<string, string[]> = {
  "@hulla/control": [],
  "@hulla/api-rpc": ["core", "request", "control"],
};

test("each package imports only its own files, and packages nearer to core", () => {
  for (const [name, file] of Object.entries(ENTRY_POINTS)) {
    const { modules } = JSON.parse(
      run([Deno.execPath(), "info", "--quiet", "--json", `./${file}`]),
    );
    const folders = new Set(
      modules.map(({ specifier }: { specifier: string }) =>
        relative(ROOT, fileURLToPath(specifier)).split(sep)[0]
      ),
    );
    assert.deepEqual(
      folders,
      new Set([file.split("/")[0], ...OTHER_IMPORTS[name] ?? ["core"]]),
    );
  }
});

test("no two files import each other, even for types or by way of others", () => {
  const { modules } = JSON.parse(run([Deno.execPath(), "info", "--quiet", "--json", "./mod.ts"]));
  type Import = Partial<Record<"code" | "type", { specifier: string }>>;
  const imports = new Map<string, Import[]>(
    modules.map((each: { specifier: string; dependencies?: Import[] }) => [
      each.specifier,
      each.dependencies ?? [],
    ]),
  );
  const cleared = new Set<string>();
  const visit = (file: string, trail: string[]) => {
    assert.ok(!trail.includes(file), [...trail, file].join(" imports "));
    if (cleared.has(file)) return;
    for (const { code, type } of imports.get(file)!) {
      visit((code ?? type)!.specifier, [...trail, file]);
    }
    cleared.add(file);
  };
  for (const file of imports.keys()) visit(file, []);
  assert.ok(cleared.size > 50);
});
