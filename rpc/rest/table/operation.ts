import type { ServedEndpoint } from "../../server/common/target.ts";
import type { ToStandardJSONSchema } from "../schema/convert.ts";
import type { RestEntryOptions } from "./entry_types.ts";
import type { DescribedFailure } from "./failures.ts";
import type { Inputs } from "./inputs.ts";
import type { RouteKey } from "./key.ts";

/** One entry of a table, fitted to its endpoint. */
export interface Operation extends RouteKey {
  /** The key, as it was written. */
  readonly key: string;
  /** The endpoint, without the limits that depend on the handler. */
  readonly endpoint: ServedEndpoint;
  readonly entry: RestEntryOptions;
  readonly inputs: Inputs;
  readonly failures: readonly DescribedFailure[];
  readonly guardFailures: readonly DescribedFailure[];
  readonly convert: ToStandardJSONSchema | undefined;
}

/** Runs `step`, and names the key and its endpoint in any error. */
export function withKeyInErrors<T>(key: string, routerName: string, to: string, step: () => T): T {
  try {
    return step();
  } catch (cause) {
    const reason = (cause as Error).message;
    throw new TypeError(`Cannot route "${key}" to "${to}" on router "${routerName}": ${reason}`, {
      cause,
    });
  }
}
