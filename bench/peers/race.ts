import { median } from "./median.ts";

/** Does `count` operations, and gives the sum of their answers. */
export type Runner = (count: number) => number | Promise<number>;

/** One piece of work, and each library's way of doing it. */
export interface Contest {
  name: string;
  /** The right answer of the `i`th operation. */
  answer(i: number): number;
  runners: Record<string, Runner>;
}

const ROUNDS = 31;
const ROUND_MS = 25;

/** The median nanoseconds of one operation for each runner. A wrong answer is an error. */
export async function race({ name, answer, runners }: Contest): Promise<Record<string, number>> {
  const time = async (entrant: string, count: number): Promise<number> => {
    const start = performance.now();
    const sum = await runners[entrant]!(count);
    const elapsed = performance.now() - start;
    let expected = 0;
    for (let i = 0; i < count; i++) expected += answer(i);
    if (sum !== expected) throw new Error(`Cannot time "${name}": ${entrant} gave a wrong answer`);
    return elapsed;
  };

  // Finding a count that fills a round also warms the code up.
  const entrants: { entrant: string; count: number; samples: number[] }[] = [];
  for (const entrant of Object.keys(runners)) {
    let count = 1;
    for (let pass = 0; pass < 4; pass++) while (await time(entrant, count) < ROUND_MS) count *= 2;
    entrants.push({ entrant, count, samples: [] });
  }
  for (let round = 0; round < ROUNDS; round++) {
    // In a new order each time, so that nobody always runs after the same one's garbage.
    const waiting = [...entrants];
    while (waiting.length) {
      const { entrant, count, samples } = waiting.splice(Math.random() * waiting.length, 1)[0]!;
      samples.push(await time(entrant, count) * 1e6 / count);
    }
  }
  return Object.fromEntries(
    entrants.map(({ entrant, samples }) => [entrant, median(samples)]),
  );
}

/** A runner for an asynchronous operation, one at a time. */
export function inTurn(operation: (i: number) => Promise<number>): Runner {
  return async (count) => {
    let sum = 0;
    for (let i = 0; i < count; i++) sum += await operation(i);
    return sum;
  };
}
