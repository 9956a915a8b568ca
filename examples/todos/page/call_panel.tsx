import { type ReactNode, useSyncExternalStore } from "react";
import { callLog } from "./calls.ts";

/** Each call as it is written, with its cache key and the request that it made. */
export function CallPanel(): ReactNode {
  const calls = useSyncExternalStore(callLog.subscribe, callLog.read);
  return (
    <section aria-label="Calls" className="calls">
      <h2>Calls, newest first</h2>
      <ol>
        {calls.map(({ id, cache, code, key, request, outcome }) => (
          <li key={id}>
            <dl>
              <dt>{cache}</dt>
              <dd className="code">{code}</dd>
              <dt>Cache key</dt>
              <dd>{key}</dd>
              <dt>Request</dt>
              <dd>
                {request} → <b className={outcome.startsWith("2") ? "" : "bad"}>{outcome}</b>
              </dd>
            </dl>
          </li>
        ))}
      </ol>
    </section>
  );
}
