/** Gets jobs to whoever runs them. The catalogue has their state, so an announcement that is lost costs only time. */
export interface JobQueue {
  announce(id: string): Promise<void>;
  close(): Promise<void>;
}
