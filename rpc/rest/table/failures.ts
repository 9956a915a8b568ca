import type { StandardSchema } from "@hulla/api";
import { createOutputParser, type ParseOutput } from "../../endpoint/output.ts";
import type { SchemaTypes, SchemaWithTypes } from "../../endpoint/schema_types.ts";
import { isErrorStatus } from "../../errors/call_error.ts";

/** The description of a failure whose `data` is a `Data`. */
export interface WithData<in Data> {
  /** The response's description in the document. */
  readonly description: string;
  /** Validates and strips the data. */
  readonly schema: StandardSchema;
  /** Type-level only: the data that the schema accepts. */
  readonly "~accepts"?: (data: Data) => void;
}

/**
 * Descriptions of failures, by status.
 *
 * @internal
 */
export type FailureDescriptions = { readonly [status: number]: string | WithData<never> };

/** A described failure, in its runtime shape. */
export interface DescribedFailure {
  readonly status: number;
  readonly description: string;
  readonly schema?: StandardSchema;
  readonly parseData?: ParseOutput;
}

/**
 * Describes a failure that has data. A REST response contains only what the schema keeps of that data.
 *
 * @example
 * ```ts
 * import { withData } from "@hulla/api-rpc/rest";
 * import { z } from "zod";
 *
 * const failures = { 404: withData("No such user", z.object({ id: z.int() })) };
 * ```
 */
export function withData<Types extends SchemaTypes>(
  description: string,
  schema: SchemaWithTypes<Types>,
): WithData<Types["input"]>;
export function withData(description: string, schema: SchemaWithTypes<SchemaTypes>): object {
  if (!schema?.["~standard"]) {
    throw new TypeError("Cannot describe the failure: give a Standard Schema for its data");
  }
  return { description, schema };
}

/** Lists described failures, or throws the reason why one is invalid. */
export function listFailures(descriptions: FailureDescriptions = {}): DescribedFailure[] {
  return Object.entries(descriptions).map(([key, given]) => {
    const status = Number(key);
    if (!isErrorStatus(status)) {
      throw new TypeError(`a failure's status is ${key}; give 400 to 599`);
    }
    if (typeof given === "string") return { status, description: given };
    const { description, schema } = given;
    return { status, description, schema, parseData: createOutputParser(schema) };
  });
}
