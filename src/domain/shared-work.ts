/** Work in independent parts. All that goes in or out is plain data, so that other threads can take parts too. */
export interface Task<Setup, Part, Result> {
  /** What other threads know it by; `parallel/helper.ts` has to list it. */
  readonly name: string;
  /** Called once on each thread that takes part. */
  prepare(setup: Setup): (part: Part) => Result;
}

/** Hands `take` each part's result in the order of the parts, so that no sum depends on the number of threads. */
export type Sharing = <Setup, Part, Result>(
  task: Task<Setup, Part, Result>,
  setup: Setup,
  parts: Iterable<Part> | AsyncIterable<Part>,
  take: (result: Result) => void,
) => Promise<void>;

const alone: Sharing = async (task, setup, parts, take) => {
  const work = task.prepare(setup);
  for await (const part of parts) take(work(part));
};

let sharing = alone;

export const shareOut: Sharing = (...args) => sharing(...args);

/** How this thread shares out its work from now on; null for not at all. */
export function setSharing(chosen: Sharing | null): void {
  sharing = chosen ?? alone;
}
