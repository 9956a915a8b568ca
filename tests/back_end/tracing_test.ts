// The tracing wrap that the manual teaches, on the OpenTelemetry SDK.
import assert from "node:assert/strict";
import { test } from "node:test";
import { context, propagation, SpanStatusCode, trace } from "@opentelemetry/api";
import {
  InMemorySpanExporter,
  NodeTracerProvider,
  SimpleSpanProcessor,
} from "@opentelemetry/sdk-trace-node";
import { z } from "zod";
import { fail, isCallError, serverApi } from "@hulla/api-rpc";
import { pause } from "#support/streams.ts";
import { waysToCall } from "#support/ways_to_call.ts";

const exporter = new InMemorySpanExporter();
new NodeTracerProvider({ spanProcessors: [new SimpleSpanProcessor(exporter)] }).register();
const tracer = trace.getTracer("test");

const TRACE_ID = "4bf92f3577b34da6a3ce929d0e0e4736";
const CALLER_SPAN = "00f067aa0ba902b7";

const a = serverApi<{ traceparent: string }>();
const traced = a.endpoint.wrap(({ routerName, route, traceparent }, next) =>
  tracer.startActiveSpan(
    `${routerName}/${route}`,
    { attributes: { "rpc.service": routerName, "rpc.method": route } },
    propagation.extract(context.active(), { traceparent }),
    async (span) => {
      try {
        return await next({ span });
      } catch (error) {
        if (isCallError(error)) span.setAttribute("rpc.status", error.status);
        span.setStatus({ code: SpanStatusCode.ERROR });
        throw error;
      } finally {
        span.end();
      }
    },
  )
);

test("a wrap's span has the caller's as its parent, and is the parent of the function's", async (t) => {
  const traceparent = `00-${TRACE_ID}-${CALLER_SPAN}-01`;
  const { ways } = await waysToCall(t, a, traced, z.string(), async (id, { span }) => {
    await pause(1);
    span.setAttribute("user.id", id);
    tracer.startSpan("query").end();
    return id === "gone" ? fail(404, "No such user") : id;
  }, { traceparent });

  for (const [name, { call }] of ways) {
    for (const id of ["ada", "gone"]) {
      exporter.reset();
      await call(id).catch(() => {});
      const [query, span, ...others] = exporter.getFinishedSpans();
      const route = span!.name.slice("r/".length);
      assert.deepEqual(span!.attributes, {
        "rpc.service": "r",
        "rpc.method": route,
        "user.id": id,
        ...id === "gone" && { "rpc.status": 404 },
      }, name);
      assert.equal(span!.status.code, id === "gone" ? SpanStatusCode.ERROR : SpanStatusCode.UNSET);
      assert.deepEqual(
        [
          span!.spanContext().traceId,
          span!.parentSpanContext?.spanId,
          query!.parentSpanContext?.spanId,
          others,
        ],
        [TRACE_ID, CALLER_SPAN, span!.spanContext().spanId, []],
        name,
      );
    }
  }
});
