import { setImmediate as nextTurn } from 'node:timers/promises';

interface PendingCall<In, Out> {
  readonly input: In;
  readonly resolve: (output: Out) => void;
  readonly reject: (error: unknown) => void;
}

/**
 * Wraps a bulk operation as a function of one input. Calls that arrive while `work` is running share its next
 * run, so they share a round trip, and a lone call does not wait. `work` must return its outputs in the order of
 * its inputs.
 */
export function batchCalls<In, Out>(
  max: number,
  work: (inputs: In[]) => Promise<readonly Out[] | void>,
  weightOf: (input: In) => number = () => 1,
): (input: In) => Promise<Out> {
  const queue: PendingCall<In, Out>[] = [];
  let running = false;
  const drain = async (): Promise<void> => {
    running = true;
    for (await nextTurn(); queue.length > 0; await nextTurn()) {
      let weight = 0;
      const fitting = queue.findIndex(({ input }) => (weight += weightOf(input)) > max);
      const group = queue.splice(0, fitting === -1 ? queue.length : Math.max(1, fitting));
      try {
        const outputs = await work(group.map(({ input }) => input));
        group.forEach(({ resolve }, at) => resolve(outputs?.[at] as Out));
      } catch (error) {
        for (const { reject } of group) reject(error);
      }
    }
    running = false;
  };
  return (input) =>
    new Promise((resolve, reject) => {
      queue.push({ input, resolve, reject });
      if (!running) void drain();
    });
}
