import type { ComponentChildren } from 'preact';
import { FILE } from '../api/fragments.js';
import { graphql, type ResultOf } from '../api/graphql.js';
import { significant } from '../text/format.js';
import type { Fact } from '../ui/facts.js';

export const GRID = graphql(
  `
    fragment Grid on ChargeGrid {
      shape
      unit
      min
      max
      lostCount
      isComplex
      cube: export(format: CUBE) {
        ...Download
      }
      xsf: export(format: XSF) {
        ...Download
      }
    }
  `,
  [FILE],
);

export interface GridProps {
  title: string;
  id: string;
  /** The controls that choose the grid. */
  picker: ComponentChildren;
}

/** What is shown beside any picture of a grid. */
export function aboutGrid({ shape, unit, min, max, lostCount, isComplex, cube, xsf }: ResultOf<typeof GRID>) {
  const facts: Fact[] = [
    ['Points', shape.join(' × ')],
    ['Lowest in the cell', significant(min), unit ?? undefined],
    ['Highest in the cell', significant(max), unit ?? undefined],
  ];
  const notes = [
    ...(lostCount > 0 ? [`${lostCount} points have no value, and are left blank.`] : []),
    ...(isComplex ? ['The grid is complex. This is its real part.'] : []),
  ];
  return { facts, notes, files: { Cube: cube, XSF: xsf } };
}
