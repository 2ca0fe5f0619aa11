import type { Input } from '../api/graphql.js';
import { MISSING, STATUS_NAMES } from '../text/format.js';
import { Icon, type IconName } from './icon.js';

export function Formula({ formula }: { formula: string | null }) {
  if (!formula) return MISSING;
  return <span>{formula.split(/(\d+)/).map((part, at) => (at % 2 ? <sub>{part}</sub> : part))}</span>;
}

export const STATUS_TONES = {
  COMPLETED: 'check',
  NOT_CONVERGED: 'warning',
  INCOMPLETE: 'warning',
  FAILED: 'error',
  NOT_STARTED: 'info',
  UNKNOWN: 'info',
} as const satisfies Record<Input<'RunStatus'>, IconName>;

export function Status({ status }: { status: Input<'RunStatus'> }) {
  return (
    <span class={`status ${STATUS_TONES[status]}`}>
      <Icon name={STATUS_TONES[status]} />
      {STATUS_NAMES[status]}
    </span>
  );
}

export function Tags({ tags }: { tags: readonly string[] }) {
  return tags.map((tag) => (
    <span class="tag" key={tag}>
      {tag}
    </span>
  ));
}
