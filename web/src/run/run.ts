import { ANALYSIS } from '../analysis/analyses.js';
import { graphql, type ResultOf } from '../api/graphql.js';

export const RUN = graphql(`
  query Run($id: ID!) {
    run(id: $id) {
      id
      name
      title
      project
      tags
      note
      formula
      elements
      kind
      status
      statusReason
      atomCount
      spinPolarised
      storedResults
      currentVersion {
        id
        name
      }
      earlierVersions {
        id
        kind
      }
      diagnostics {
        severity
        code
        message
      }
    }
  }
`);

/** What a run has, and so which views it gets. A part that cannot be read costs only its own views. */
export const CONTENTS = graphql(
  `
    query Contents($id: ID!) {
      run(id: $id) {
        analyses {
          ...Offer
        }
        total: density {
          id
        }
        difference: density(spin: DIFFERENCE) {
          id
        }
        up: density(spin: UP) {
          id
        }
        down: density(spin: DOWN) {
          id
        }
        grids {
          id
          name
        }
        wavefunctions {
          densityProblem
        }
        trajectory {
          frameCount
        }
      }
    }
  `,
  [ANALYSIS],
);

export type Run = NonNullable<ResultOf<typeof RUN>['run']>;
export type Contents = NonNullable<ResultOf<typeof CONTENTS>['run']>;

export interface RunProps {
  run: Run;
}

export interface ContentsProps extends RunProps {
  contents: Contents;
}
