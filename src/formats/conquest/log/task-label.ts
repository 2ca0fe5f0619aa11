/** As `srun --label`, MPICH's `-prepend-rank` and Open MPI's `--tag-output` write it: `  0: `, `[0] `, `[1,0]<stdout>:`. */
const TASK_LABEL = /^(?:(?:P\d+)? *(\d+):(?: |$)|\[(\d+)\](?: |$)|\[\S*,(\d+)\] ?<std(?:out|err)>:)/;

export interface TaskLine {
  /** Of the process that wrote the line, from 0; null where it has no label. */
  readonly rank: number | null;
  readonly text: string;
}

/** Takes off the label that a launcher may put before each line of standard output. */
export function splitTaskLabel(line: string): TaskLine {
  const label = TASK_LABEL.exec(line);
  if (!label) return { rank: null, text: line };
  return { rank: Number(label[1] ?? label[2] ?? label[3]), text: line.slice(label[0].length) };
}
