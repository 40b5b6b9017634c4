import { setImmediate as nextTurn } from 'node:timers/promises';

interface PendingCall<In, Out> {
  readonly input: In;
  readonly resolve: (output: Out) => void;
  readonly reject: (error: unknown) => void;
}

/**
 * Turns work on many into a call for one. Calls that come while the work is running share its next run,
 * so a round trip costs less the busier it is, and a lone call waits for nothing. `work` answers in order.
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
