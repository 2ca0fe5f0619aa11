import type { ComponentChildren } from 'preact';
import { MISSING } from '../text/format.js';

export type Fact = readonly [name: string, value: ComponentChildren, unit?: string];

/** Named values, as a list or as a strip across a card. Those that are missing are left out. */
export function Facts({ facts, layout = 'list' }: { facts: readonly Fact[]; layout?: 'list' | 'strip' }) {
  const known = facts.filter(([, value]) => value != null && value !== false && value !== '' && value !== MISSING);
  if (known.length === 0) return null;
  return (
    <dl class={`facts ${layout}`}>
      {known.map(([name, value, unit]) => (
        <div key={name}>
          <dt>{name}</dt>
          <dd>
            {value}
            {unit && <span class="unit"> {unit}</span>}
          </dd>
        </div>
      ))}
    </dl>
  );
}
