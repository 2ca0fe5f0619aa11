import type { ComponentChildren } from 'preact';
import { useMemo } from 'preact/hooks';
import type { FigureSpec } from '../../../src/figures/spec.js';
import type { Figure, FileLink } from '../api/fragments.js';
import type { Query } from '../api/use-query.js';
import { Card, Download } from './card.js';
import { Facts, type Fact } from './facts.js';
import { Notes, type Remark } from './notes.js';
import { Plot } from './plot.js';
import { SaveFigure } from './save-figure.js';
import { Empty, Loaded } from './states.js';

export interface Shown {
  readonly figure: Figure | null | undefined;
  readonly notes?: readonly Remark[];
  readonly facts?: readonly Fact[];
  /** More downloads, by their labels. */
  readonly files?: Readonly<Record<string, FileLink | null | undefined>>;
  /** Changes what is drawn. The figure's files are then made in the browser, so that they match. */
  readonly change?: { readonly name: string; readonly apply: (spec: FigureSpec) => FigureSpec };
}

interface Props<Data> {
  title: string;
  query: Query<Data>;
  show: (data: Data) => Shown | null | undefined;
  controls?: ComponentChildren;
  /** Why there may be no figure. */
  lack?: string;
}

/** A figure with its settings, notes, numbers, downloads and query. */
export function FigureCard<Data>({ title, query, show, controls, lack }: Props<Data>) {
  const shown = query.data && !query.error ? show(query.data) : undefined;
  const figure = shown?.figure;
  const change = shown?.change;
  const spec = useMemo(() => {
    const given = figure && (JSON.parse(figure.spec) as FigureSpec);
    return given && change ? change.apply(given) : given;
  }, [figure, change?.name]);
  const files = { ...(!change && { SVG: figure?.svg, PNG: figure?.png, CSV: figure?.csv }), ...shown?.files };
  const downloads = (
    <span class="actions" inert={query.isLoading}>
      {figure && spec && change && (
        <SaveFigure spec={spec} stem={figure.svg.name.replace(/\.svg$/, `-${change.name}`)} />
      )}
      {Object.entries(files).map(([label, file]) => (
        <Download key={label} label={label} file={file} />
      ))}
    </span>
  );
  return (
    <Card title={title} request={query.request} controls={controls} actions={downloads}>
      <Loaded query={query}>
        {() => (
          <>
            <Notes notes={shown?.notes} />
            <Facts layout="strip" facts={shown?.facts ?? []} />
            {spec ? <Plot figure={spec} /> : <Empty title="Nothing to draw">{lack && <p>{lack}</p>}</Empty>}
          </>
        )}
      </Loaded>
    </Card>
  );
}
