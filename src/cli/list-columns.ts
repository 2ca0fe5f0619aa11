// The columns of `list`: what identifies a run, and every named result.

import { badInput } from '../domain/errors.js';
import { RESULTS, type ResultDefinition } from '../store/summaries/results.js';

type Value = string | number | null;

/** As the query of `list` gives it. */
export type ListedRun = Readonly<Record<string, unknown>> & {
  readonly results: readonly { name: string; number: number | null; text: string | null }[];
};

export interface ListColumn {
  readonly name: string;
  readonly heading: string;
  readonly isResult?: boolean;
  /** For printing. A file has every digit. */
  readonly decimals?: number;
  value(run: ListedRun): Value;
}

/** Fields of a run, with their headings. */
export const RUN_FIELDS = {
  id: 'Id',
  project: 'Project',
  name: 'Run',
  title: 'Title',
  formula: 'Formula',
  atomCount: 'Atoms',
  kind: 'Kind',
  status: 'Status',
  date: 'Started',
  ingestedAt: 'Ingested',
  bandGapKPoints: 'On k-points',
  tags: 'Tags',
};

function fieldColumn([name, heading]: [string, string]): ListColumn {
  return { name, heading, value: (run) => (Array.isArray(run[name]) ? run[name].join(' ') : (run[name] as Value)) };
}

function resultColumn({ name, label, unit }: ResultDefinition): ListColumn {
  return {
    name,
    heading: unit ? `${label} (${unit.shown})` : label,
    isResult: true,
    decimals: unit && (name.startsWith('energy') ? 6 : 4),
    value({ results }) {
      const result = results.find((each) => each.name === name);
      return result?.number ?? result?.text ?? null;
    },
  };
}

const COLUMNS = [...Object.entries(RUN_FIELDS).map(fieldColumn), ...RESULTS.map(resultColumn)];

export const COLUMN_NAMES = COLUMNS.map(({ name }) => name.replace(/[A-Z]/g, '-$&').toLowerCase()).join(', ');

const folded = (name: string): string => name.replace(/[\s_-]/g, '').toLowerCase();

/** By its name, like `max-force` or `MAX_FORCE`, or else by its heading, like `atoms`. */
export function requireColumn(text: string): ListColumn {
  const column =
    COLUMNS.find(({ name }) => folded(name) === folded(text)) ??
    COLUMNS.find(({ heading }) => folded(heading) === folded(text));
  if (!column) throw badInput(`There is no column "${text}". Choose from ${COLUMN_NAMES}.`);
  return column;
}
