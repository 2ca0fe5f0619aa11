import { useState } from 'preact/hooks';
import { FILE } from '../api/fragments.js';
import { graphql, type Input } from '../api/graphql.js';
import { useQuery } from '../api/use-query.js';
import { Download } from '../ui/card.js';
import { Field } from '../ui/fields.js';
import { Dialog } from '../ui/form.js';
import { Icon } from '../ui/icon.js';
import { Note } from '../ui/notes.js';
import { Loaded } from '../ui/states.js';

const EXPORT = graphql(
  `
    query StructureFile($id: ID!, $format: StructureFormat!, $vectors: AtomVector!) {
      structure(id: $id) {
        export(format: $format, vectors: $vectors) {
          notes
          ...Download
        }
      }
    }
  `,
  [FILE],
);

type Format = Input<'StructureFormat'>;

const FORMATS: Record<Format, string> = {
  EXTXYZ: 'Extended XYZ',
  CONQUEST: 'CONQUEST coordinates',
  CIF: 'CIF',
  POSCAR: 'POSCAR',
  CASTEP_CELL: 'CASTEP cell',
  VESTA: 'VESTA, with the arrows shown',
  XSF: 'XSF, with the arrows shown',
  XYZ: 'XYZ',
};

interface Props {
  id: string;
  vectors: Input<'AtomVector'>;
}

function Choice({ id, vectors, close }: Props & { close: () => void }) {
  const [format, setFormat] = useState<Format>('EXTXYZ');
  const query = useQuery(EXPORT, { id, format, vectors: format === 'VESTA' || format === 'XSF' ? vectors : 'NONE' });
  const file = query.isLoading ? undefined : query.data?.structure?.export;
  return (
    <div class="form">
      <Field label="Format">
        <select onChange={({ currentTarget }) => setFormat(currentTarget.value as Format)}>
          {Object.entries(FORMATS).map(([value, name]) => (
            <option value={value}>{name}</option>
          ))}
        </select>
      </Field>
      <Loaded query={query}>
        {({ structure }) => structure?.export.notes.map((note) => <Note severity="INFO">{note}</Note>)}
      </Loaded>
      <footer>
        <button onClick={close}>Close</button>
        <Download label={file?.name ?? ''} file={file} look="primary" />
      </footer>
    </div>
  );
}

export function StructureDownload(props: Props) {
  const label = (
    <>
      <Icon name="download" />
      Structure…
    </>
  );
  return (
    <Dialog label={label} look="quiet" title="Download the structure">
      {(close) => <Choice {...props} close={close} />}
    </Dialog>
  );
}
