import { FIGURE, FILE } from '../api/fragments.js';
import { graphql, type ResultOf } from '../api/graphql.js';

export const OPTION = graphql(`
  fragment Control on AnalysisOption {
    name
    label
    help
    placeholder
    unit
    default
    choices
    suggestions
    slider
    isRequired
    isRepeatable
    isAdvanced
  }
`);

export const ANALYSIS = graphql(
  `
    fragment Offer on Analysis {
      name
      title
      help
      group
      page
      isFile
      options {
        ...Control
      }
    }
  `,
  [OPTION],
);

export const REPORT = graphql(
  `
    fragment Results on Report {
      title
      notes
      warnings {
        severity
        message
      }
      values {
        label
        unit
        text
      }
      tables {
        name
        rowCount
        columns {
          label
          unit
          isNumeric
        }
        rows(first: $rows, skip: $skip)
        csv @include(if: $csv)
      }
      figure @skip(if: $csv) {
        styled(options: $appearance) {
          ...Plot
        }
      }
      file {
        ...Download
      }
    }
  `,
  [FIGURE, FILE],
);

const OF_RUN = graphql(
  `
    query Report(
      $id: ID!
      $name: String!
      $options: [OptionValue!]
      $appearance: [OptionValue!]
      $isFile: Boolean!
      $rows: Int
      $skip: Int
      $csv: Boolean!
    ) {
      source: run(id: $id) {
        report(name: $name, options: $options, isFile: $isFile) {
          ...Results
        }
      }
    }
  `,
  [REPORT],
);

const OF_RUNS = graphql(
  `
    query ComparisonReport(
      $runs: [ID!]
      $where: RunFilter
      $name: String!
      $options: [OptionValue!]
      $appearance: [OptionValue!]
      $isFile: Boolean!
      $rows: Int
      $skip: Int
      $csv: Boolean!
    ) {
      source: compare(runs: $runs, where: $where) {
        report(name: $name, options: $options, isFile: $isFile) {
          ...Results
        }
      }
    }
  `,
  [REPORT],
);

export type Analysis = ResultOf<typeof ANALYSIS>;
export type AnalysisOption = Analysis['options'][number];
export type Report = ResultOf<typeof REPORT>;

/** One run, or the runs of a comparison. */
export type Source = { readonly id: string } | { readonly runs?: readonly string[]; readonly where?: object };

/** Both have one shape of answer, so the types of the first serve. */
export function reportQueryFor(source: Source): typeof OF_RUN {
  return 'id' in source ? OF_RUN : (OF_RUNS as unknown as typeof OF_RUN);
}
