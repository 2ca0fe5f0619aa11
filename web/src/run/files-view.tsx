import { FILE } from '../api/fragments.js';
import { graphql } from '../api/graphql.js';
import { useQuery } from '../api/use-query.js';
import { useParams } from '../state/location.js';
import { bytes } from '../text/format.js';
import { Card, Download } from '../ui/card.js';
import { Select } from '../ui/fields.js';
import { Empty, Loaded } from '../ui/states.js';
import { FileText } from './file-text.js';
import type { RunProps } from './run.js';

const SOURCES = graphql(
  `
    query Sources($id: ID!) {
      run(id: $id) {
        sources {
          name
          role
          size
          file {
            ...Download
          }
        }
      }
    }
  `,
  [FILE],
);

const ROLES = ['INPUT', 'LOG', 'COORDINATES', 'OTHER', 'ION'];

export function FilesView({ run }: RunProps) {
  const params = useParams();
  const query = useQuery(SOURCES, { id: run.id });
  const sources = query.data?.run?.sources.toSorted((a, b) => ROLES.indexOf(a.role) - ROLES.indexOf(b.role)) ?? [];
  const source = sources.find(({ name }) => name === params.text('file')) ?? sources.at(0);
  const options = Object.fromEntries(
    sources.map(({ name, role, size }) => [name, `${name} (${role.toLowerCase()}, ${bytes(size)})`]),
  );
  return (
    <Card
      title="Input and log"
      request={query.request}
      controls={source && <Select name="file" label="File" options={options} also={{ line: null }} />}
      actions={<Download label={source?.name ?? ''} file={source?.file} />}
    >
      <Loaded query={query}>
        {() =>
          source ? (
            <FileText key={source.name} url={source.file.url} size={source.size} line={params.integer('line')} />
          ) : (
            <Empty title="No input or log is stored with this run" />
          )
        }
      </Loaded>
    </Card>
  );
}
