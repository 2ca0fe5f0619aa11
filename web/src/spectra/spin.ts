import type { FigureSpec, Series } from '../../../src/figures/spec.js';
import type { Params } from '../state/location.js';
import type { Shown } from '../ui/figure-card.js';

export const SPINS = { both: 'Both', up: 'Up', down: 'Down', sum: 'Sum', difference: 'Difference' };

type OneSpin = Exclude<keyof typeof SPINS, 'both'>;

const MIXES: Record<OneSpin, { name: string; of: (up: number, down: number) => number }> = {
  up: { name: 'spin up', of: (up) => up },
  down: { name: 'spin down', of: (_, down) => down },
  sum: { name: 'up + down', of: (up, down) => up + down },
  difference: { name: 'up − down', of: (up, down) => up - down },
};

/** In a figure of DOS, each curve of spin up is followed by its spin down, mirrored. */
function mixed(series: readonly Series[], spin: OneSpin): Series[] {
  const { name, of } = MIXES[spin];
  return series.flatMap((down, at) => {
    if (!down.mirrored) return [];
    const up = series[at - 1];
    const label = (up.column ?? up.label).replace(/ up$/, '');
    const y = Array.from(up.y, (value, point) =>
      value === null || down.y[point] === null ? null : of(value, down.y[point]!),
    );
    return [{ label, column: `${label}, ${name}`, x: up.x, y, style: up.style }];
  });
}

function withSpin(spec: FigureSpec, spin: OneSpin): FigureSpec {
  const panels = spec.panels.map((panel) => {
    if (panel.type !== 'lines' || !panel.series.some(({ mirrored }) => mirrored)) return panel;
    const label = `${panel.y.label.replace(/, [^,]*↓.*/, '')}, ${MIXES[spin].name}`;
    return { ...panel, y: { ...panel.y, label }, series: mixed(panel.series, spin) };
  });
  return { ...spec, panels };
}

export function spinChange(params: Params): Shown['change'] {
  const spin = params.choice('spin', SPINS);
  return spin === 'both' ? undefined : { name: spin, apply: (spec) => withSpin(spec, spin) };
}
