import { graphql, type ResultOf } from '../api/graphql.js';
import { meanOf, plus, type Vector } from './geometry/vector.js';

/** What is quick to know of a structure of any size. */
export const OUTLINE = graphql(`
  query Outline($id: ID!, $repeats: [Int!]!, $isRepeated: Boolean!, $around: Int!) {
    structure(id: $id) {
      ...Outline
      supercell(repeats: $repeats) @include(if: $isRepeated) {
        ...Outline
      }
    }
  }

  fragment Outline on Structure {
    id
    formula
    atomCount
    atom(number: $around) {
      number
      position
    }
    region(limit: 499) {
      numbers
      positions
    }
  }
`);

export type Outline = Omit<NonNullable<ResultOf<typeof OUTLINE>['structure']>, 'supercell'>;

/** An atom near the middle of the others. The middle of the cell itself may be vacuum. */
export function middleAtomOf({ region: { numbers, positions } }: Outline): { number: number; position: Vector } {
  const sample = numbers.map((number, at) => ({ number, position: positions.slice(3 * at, 3 * at + 3) }));
  const middle = meanOf(sample.map(({ position }) => position));
  const distance = ({ position }: { position: Vector }) => Math.hypot(...plus(position, middle, -1));
  return sample.reduce((nearest, atom) => (distance(atom) < distance(nearest) ? atom : nearest));
}
