import type { ElasticConstants, ElasticPoint } from '../../domain/elasticity/elastic-constants.js';
import { SAME_STRAIN, sizeOf } from '../../domain/elasticity/strains.js';
import { toUnit } from '../../domain/units.js';
import type { FigureSpec, LinePanel, Series, Table } from '../spec.js';
import { columnOf } from './tables.js';

const COMPONENTS = ['xx', 'yy', 'zz', 'yz', 'xz', 'xy'];
const MAX_PANELS = 6;

const inGpa = (value: number | null): number | null => toUnit(value, 'GPA');

/** Strains that are multiples of `pattern`, whose largest component is 1. */
interface Direction {
  readonly pattern: readonly number[];
  readonly points: ElasticPoint[];
}

function directionsOf(points: readonly ElasticPoint[]): Direction[] {
  const directions: Direction[] = [];
  for (const point of points.filter(({ strain }) => sizeOf(strain) >= SAME_STRAIN)) {
    const largest = point.strain.find((value) => Math.abs(value) > 0.99 * sizeOf(point.strain))!;
    const pattern = point.strain.map((value) => value / largest);
    const same = directions.find((each) => sizeOf(each.pattern.map((value, at) => value - pattern[at])) < 0.02);
    if (same) same.points.push(point);
    else directions.push({ pattern, points: [point] });
  }
  return directions.sort((a, b) => a.pattern.indexOf(1) - b.pattern.indexOf(1));
}

/** Of one component of the stress; negative if no run has it. */
function rangeOf(points: readonly ElasticPoint[], component: number): number {
  const values = points.flatMap(({ stress }) => stress[component] ?? []);
  return Math.max(...values) - Math.min(...values);
}

/** Those that change enough to be seen. */
function changingComponents(points: readonly ElasticPoint[]): number[] {
  const ranges = COMPONENTS.map((_, at) => rangeOf(points, at));
  return [...ranges.keys()].filter((at) => ranges[at] >= 0.01 * Math.max(0, ...ranges));
}

function directionPanel({ pattern, points: own }: Direction, result: ElasticConstants): LinePanel {
  const lead = pattern.indexOf(1);
  const points = [...own, ...result.points.filter(({ strain }) => sizeOf(strain) < SAME_STRAIN)];
  points.sort((a, b) => a.strain[lead] - b.strain[lead]);
  const x = points.map(({ strain }) => 100 * strain[lead]);
  const others = COMPONENTS.filter((_, at) => at !== lead && Math.abs(pattern[at]) > 0.02);
  const changing = changingComponents(points);
  const range = Math.max(...changing.map((at) => rangeOf(points, at)));
  // Stresses that symmetry makes equal would hide each other.
  const alike = (at: number): number[] =>
    changing.filter((other) => points.every(({ stress }) => Math.abs(stress[at]! - stress[other]!) <= 0.002 * range));
  const series = changing
    .filter((at) => alike(at)[0] === at)
    .flatMap((at): Series[] => {
      const shared = {
        label: alike(at)
          .map((each) => COMPONENTS[each])
          .join(' = '),
        x,
        colour: at,
      };
      return [
        { ...shared, y: points.map(({ stress }) => inGpa(stress[at])), style: 'points' },
        { ...shared, y: points.map(({ fitted }) => inGpa(fitted[at])) },
      ];
    });
  const label = `Strain ${COMPONENTS[lead]}${others.length > 0 ? `, with ${others.join(' and ')}` : ''}`;
  return { type: 'lines', x: { label, unit: '%' }, y: { label: 'Stress', unit: 'GPa' }, series };
}

/** For strains in too many directions to draw each. */
function agreementPanel({ points }: ElasticConstants): LinePanel {
  const series = changingComponents(points).map((at): Series => ({
    label: COMPONENTS[at],
    x: points.map(({ fitted }) => inGpa(fitted[at])),
    y: points.map(({ stress }) => inGpa(stress[at])),
    style: 'points',
    colour: at,
  }));
  const ends = series.flatMap(({ x }) => Array.from(x).filter((value) => value !== null)).sort((a, b) => a - b);
  const line = [ends[0], ends.at(-1)!];
  return {
    type: 'lines',
    x: { label: 'Fitted stress', unit: 'GPa' },
    y: { label: 'Stress', unit: 'GPa' },
    series: [{ label: '', x: line, y: line, style: 'dashed', colour: 6 }, ...series],
  };
}

function tableOf({ points }: ElasticConstants): Table {
  const six = (
    name: (component: string) => string,
    valueOf: (point: ElasticPoint, at: number) => number | null,
  ): Table['columns'] =>
    COMPONENTS.map((component, at) => ({ name: name(component), values: points.map((point) => valueOf(point, at)) }));
  return {
    columns: [
      columnOf('Run', points, 'name'),
      ...six(
        (each) => `Strain ${each}`,
        ({ strain }, at) => strain[at],
      ),
      ...six(
        (each) => `Stress ${each} (GPa)`,
        ({ stress }, at) => inGpa(stress[at]),
      ),
      ...six(
        (each) => `Fitted ${each} (GPa)`,
        ({ fitted }, at) => inGpa(fitted[at]),
      ),
    ],
  };
}

/** A panel for each direction of strain, with the stresses as points and the fit as lines. */
export function elasticConstantsFigure(result: ElasticConstants): FigureSpec {
  const directions = directionsOf(result.points);
  const panels =
    directions.length > MAX_PANELS ? [agreementPanel(result)] : directions.map((each) => directionPanel(each, result));
  const known = result.constants.flatMap(({ name, value }) =>
    value === null ? [] : `${name} = ${inGpa(value)!.toFixed(1)}`,
  );
  const title = known.length > 0 && known.length <= 9 ? `${known.join(', ')} GPa` : undefined;
  return { title, columns: 3, panels, table: tableOf(result) };
}
