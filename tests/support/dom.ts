// Import this first: React, SWR and TanStack Query look for a DOM as they load. Only the DOM is
// replaced, so `fetch` and its classes stay the runtime's own.
import { Window } from "happy-dom";

const window = new Window();
const { document, navigator } = window;
for (const [name, value] of Object.entries({ window, document, navigator })) {
  Object.defineProperty(globalThis, name, { value, configurable: true, writable: true });
}
