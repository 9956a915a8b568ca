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

/**
 * How far the heap grows over `count` rounds, after a tenth as many to warm up. It collects after each:
 * the runtime's weak tables keep room for all the garbage that they have ever held at once, which would
 * otherwise depend on when V8 chose to collect.
 */
export async function growthOver(count: number, round: () => Promise<unknown>) {
  const run = async (rounds: number) => {
    for (let i = 0; i < rounds; i++) {
      await round();
      gc();
    }
    return settledHeap();
  };
  const before = await run(Math.ceil(count / 10));
  return await run(count) - before;
}
