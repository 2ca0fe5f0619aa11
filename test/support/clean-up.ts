const tasks: (() => unknown)[] = [];

/** Runs `task` when the test file is done, the latest first. */
export function afterFile(task: () => unknown) {
  tasks.push(task);
}

export async function cleanUp() {
  for (const task of tasks.splice(0).reverse()) await task();
}
