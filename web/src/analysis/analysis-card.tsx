import { useLayoutEffect, useMemo, useState } from 'preact/hooks';
import type { FigureSpec } from '../../../src/figures/spec.js';
import { ask } from '../api/client.js';
import type { ResultOf } from '../api/graphql.js';
import { useQuery } from '../api/use-query.js';
import { useParams } from '../state/location.js';
import { MISSING, whole } from '../text/format.js';
import { Card, Download, Save } from '../ui/card.js';
import { Facts } from '../ui/facts.js';
import { Notes } from '../ui/notes.js';
import { Plot } from '../ui/plot.js';
import { Empty, Loaded } from '../ui/states.js';
import { Table } from '../ui/table.js';
import { reportQueryFor, type Analysis, type Report, type Source } from './analyses.js';
import { AppearanceFields, useAppearance } from './appearance.js';
import { OptionFields, optionValuesOf } from './option-fields.js';

const PAGE_ROWS = 100;

interface Props {
  source: Source;
  analysis: Analysis;
  /** What the cards above it show already. */
  above?: { options: readonly string[]; notes: readonly string[] };
  /** Options that the view has chosen, and that have no control here. */
  given?: Readonly<Record<string, string>>;
  onNotes?: (notes: readonly string[]) => void;
}

function ReportTable({
  table,
  skip,
  turn,
}: {
  table: Report['tables'][number];
  skip: number;
  turn: (to: number) => void;
}) {
  const { columns, rows, rowCount } = table;
  const shown = columns.map(({ label, unit, isNumeric }, at) => ({
    name: label,
    unit,
    decimals: isNumeric ? 0 : undefined,
    value: (row: (typeof rows)[number]) => row[at] ?? MISSING,
  }));
  if (rowCount === 0) return <Empty title="There are none" />;
  return (
    <>
      <Table label={table.name} columns={shown} rows={rows} />
      {rowCount > PAGE_ROWS && (
        <nav class="pager" aria-label="Pages">
          {`${whole(Math.min(rowCount, skip + 1))}–${whole(Math.min(rowCount, skip + PAGE_ROWS))} of ${whole(rowCount)}`}
          <button disabled={skip === 0} onClick={() => turn(skip - PAGE_ROWS)}>
            Previous
          </button>
          <button disabled={skip + PAGE_ROWS >= rowCount} onClick={() => turn(skip + PAGE_ROWS)}>
            Next
          </button>
        </nav>
      )}
    </>
  );
}

function ReportCard({
  source,
  analysis: { name, title, isFile, options: declared },
  above,
  given = {},
  onNotes,
}: Props) {
  const options = [
    ...optionValuesOf(declared, useParams()),
    ...Object.entries(given).map(([option, value]) => ({ name: option, value })),
  ];
  const key = JSON.stringify(options);
  const [page, setPage] = useState({ key, skip: 0 });
  const skip = page.key === key ? page.skip : 0;
  const appearance = useAppearance(isFile ? `${name}-file` : name, key);
  const [isStyling, setIsStyling] = useState(false);
  const document = reportQueryFor(source);
  const variables = {
    ...(source as { id: string }),
    name,
    options,
    appearance: appearance.values,
    isFile,
    rows: PAGE_ROWS,
    skip,
    csv: false,
  };
  const query = useQuery(document, variables);
  const report = query.error ? undefined : query.data?.source?.report;
  useLayoutEffect(
    () => onNotes?.(report ? [...report.notes, ...report.warnings.map(({ message }) => message)] : []),
    [report],
  );
  const own = declared.filter((option) => !above?.options.includes(option.name));
  const figure = report?.figure?.styled;
  const spec = useMemo(() => figure && (JSON.parse(figure.spec) as FigureSpec), [figure]);
  // A figure draws the columns of its own table, and has their CSV.
  const tables = report?.tables.filter((table) => !figure || table.name !== 'table') ?? [];

  const csvOf = async (table: string) => {
    const { data, error } = await ask<ResultOf<typeof document>>({
      document,
      variables: { ...variables, rows: 0, csv: true },
    });
    if (error) throw error;
    return new Blob([data!.source!.report.tables.find((each) => each.name === table)!.csv!]);
  };
  const files = { PDF: figure?.pdf, SVG: figure?.svg, PNG: figure?.png, CSV: figure?.csv };
  const downloads = (
    <span class="actions" inert={query.isLoading}>
      {appearance.isZoomed && (
        <button class="quiet" onClick={() => appearance.zoom(null)}>
          Reset zoom
        </button>
      )}
      {figure && (
        <button class="quiet" aria-expanded={isStyling} onClick={() => setIsStyling(!isStyling)}>
          Appearance
        </button>
      )}
      {Object.entries(files).map(([label, file]) => (
        <Download key={label} label={label} file={file} />
      ))}
      {(report?.file ? [] : tables).map((table) => (
        <Save
          key={table.name}
          label={figure || tables.length > 1 ? `${table.name} CSV` : 'CSV'}
          name={`${name}.csv`}
          content={() => csvOf(table.name)}
        />
      ))}
      <Download label={report?.file?.name ?? ''} file={report?.file} />
    </span>
  );
  return (
    <Card
      title={report?.title ?? title}
      request={query.request}
      actions={downloads}
      controls={own.length > 0 && <OptionFields options={own} />}
    >
      {(isStyling || (query.error && appearance.values.length > 0)) && (
        <AppearanceFields analysis={name} appearance={appearance} spec={spec} />
      )}
      <Loaded query={query}>
        {() =>
          report && (
            <>
              <Notes notes={report.warnings.filter(({ message }) => !above?.notes.includes(message))} />
              <Notes notes={report.notes.filter((note) => !above?.notes.includes(note))} />
              <Facts layout="strip" facts={report.values.map(({ label, text, unit }) => [label, text, unit])} />
              {spec && <Plot figure={spec} actions={appearance} />}
              {tables.map((table) => (
                <ReportTable key={table.name} table={table} skip={skip} turn={(to) => setPage({ key, skip: to })} />
              ))}
            </>
          )
        }
      </Loaded>
    </Card>
  );
}

/** Any analysis: its form, notes, values, figure, tables and files. */
export function AnalysisCard(props: Props) {
  const { analysis } = props;
  const params = useParams();
  const lacking = analysis.options.filter(
    ({ name, isRequired, default: usual }) => isRequired && usual === null && !params.text(name),
  );
  if (lacking.length === 0) return <ReportCard {...props} />;
  return (
    <Card title={analysis.title} controls={<OptionFields options={analysis.options} />}>
      <Empty title={`Fill in ${lacking.map(({ label }) => `"${label}"`).join(' and ')}`}>
        <p>{[analysis.help, ...lacking.map(({ help }) => help)].join(' ')}</p>
      </Empty>
    </Card>
  );
}
