/** `share` of the step is done, from 0 to 1. It is called often, so it has to be quick. */
export type ProgressListener = (step: string, share: number) => void;

let listener: ProgressListener | undefined;

/** For the long loops of this thread. */
export function setProgressListener(chosen: ProgressListener | undefined): void {
  listener = chosen;
}

export function reportProgress(step: string, share: number): void {
  listener?.(step, share);
}
