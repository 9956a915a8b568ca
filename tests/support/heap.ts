// For the soak, which runs with `--expose-gc`.
declare const gc: () => void;

export const MB = 2 ** 20;

/** The bytes in use on the heap, once the garbage has gone. */
export async function settledHeap() {
  for (let i = 0; i < 4; i++) {
    gc();
    await new Promise((done) => setTimeout(done, 50));
  }
  return Deno.memoryUsage().heapUsed;
}
