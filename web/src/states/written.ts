import { graphql, type ResultOf } from '../api/graphql.js';

export const WRITTEN = graphql(`
  query WrittenStates($id: ID!) {
    run(id: $id) {
      wavefunctions {
        notes
        written {
          spin
          completeBands
          bandsAtKPoints
          lackingBelow
          lackingAbove
        }
      }
    }
  }
`);

export type Wavefunctions = NonNullable<NonNullable<ResultOf<typeof WRITTEN>['run']>['wavefunctions']>;
