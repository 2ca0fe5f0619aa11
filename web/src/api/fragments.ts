import { graphql, type ResultOf } from './graphql.js';

export const FILE = graphql(`
  fragment Download on File {
    name
    url
  }
`);

export const FIGURE = graphql(
  `
    fragment Plot on Figure {
      pdf: export(format: PDF) {
        ...Download
      }
      svg: export(format: SVG) {
        ...Download
      }
      png: export(format: PNG) {
        ...Download
      }
      csv: export(format: CSV) {
        ...Download
      }
      spec
    }
  `,
  [FILE],
);

export const DIAGNOSTIC = graphql(`
  fragment Finding on Diagnostic {
    severity
    message
    file
    line
  }
`);

export type FileLink = ResultOf<typeof FILE>;
export type Figure = ResultOf<typeof FIGURE>;
export type Diagnostic = ResultOf<typeof DIAGNOSTIC>;
