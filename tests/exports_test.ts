import assert from "node:assert/strict";
import { test } from "node:test";
import {
  ENTRY_POINTS,
  importsOf,
  isInternal,
  npmMetadata,
  packageOf,
  PACKAGES,
  readJSON,
} from "../scripts/packages.ts";
import { run } from "../scripts/shell.ts";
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
    values:
      "CallError batch endpoint fail failed isCallError nodeListener remote serve served serverApi",
    types:
      `AsJSON BatchOptions CORSOptions EndpointOptions GetMaker GetOptions Endpoint EndpointMaker FailedCall Failure NotInJSON RemoteRoute RemoteSignature
      RemoteTable ServeConfig ServedAdapter ServedRouter RemoteStreamSignature StreamEndpoint StreamMaker
      FailedAdapter FailedCheck BoundServerRouter EndpointBuilder EndpointFactory Next OutputFactory Passed
      ServerApi ServerApiConfig ServerRouter UnboundServerRouter
      CallContext DistributiveOmit MergeAdditions MergeContext SingleInput WithMethod`,
  },
  "@hulla/api-rpc/rest": {
    values: "openapiDocument rest serveRest withData",
    types: `OpenAPIDocument OpenAPIDocumentConfig OpenAPIOperation RestEntryOptions RestOptions
      RestRoutes ServeRestConfig WithData`,
  },
  "@hulla/api-rpc/client": {
    values: "CallError batch failed isCallError remote",
    types: `AsJSON BatchOptions FailedAdapter FailedCheck NotInJSON RemoteRoute RemoteSignature
      RemoteStreamSignature RemoteTable ServedRouter`,
  },
};
const words = (text: string) => text.trim().split(/\s+/);

const libraries = { ...ENTRY_POINTS, "@hulla/api-openapi": "openapi/mod.ts" };
for (const [name, file] of Object.entries(libraries).filter(([name]) => !isInternal(name))) {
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
    "@hulla/api-rpc/rest",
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

test("a package that imports a sibling's internals requires exactly its own version of it", () => {
  const uses = PACKAGES.flatMap((pkg) =>
    importsOf(pkg).filter(isInternal).map((specifier) => ({ pkg, sibling: packageOf(specifier) }))
  );
  assert.ok(uses.length > 0);
  for (const { pkg, sibling } of uses) {
    assert.equal(pkg.imports?.[sibling], `jsr:${sibling}@${pkg.version}`);
    assert.equal(Object(npmMetadata(pkg).peerDependencies)[sibling], pkg.version);
  }
});
