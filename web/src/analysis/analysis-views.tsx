import { useState } from 'preact/hooks';
import type { View } from '../ui/views.js';
import type { Analysis, Source } from './analyses.js';
import { AnalysisCard } from './analysis-card.js';

const FIRST_GROUPS = [
  'Run',
  'Tables',
  'Fits',
  'Overlays',
  'Convergence',
  'Energies',
  'Spectra',
  'Densities',
  'Reciprocal space',
  'Dynamics',
  'Geometry',
];

interface PageProps {
  source: Source;
  analyses: readonly Analysis[];
  options?: readonly string[];
}

/** The cards share the address, so each control and each note stands only in the first card that has it. */
function Page({ source, analyses, options = [] }: PageProps) {
  const [notes, setNotes] = useState<Record<number, readonly string[]>>({});
  return analyses.map((analysis, at) => {
    const earlier = analyses.slice(0, at);
    const above = {
      options: [...options, ...earlier.flatMap((each) => each.options.map(({ name }) => name))],
      notes: earlier.flatMap((_, card) => notes[card] ?? []),
    };
    const onNotes = (own: readonly string[]) => setNotes((all) => ({ ...all, [at]: own }));
    return <AnalysisCard key={`${analysis.name} ${analysis.isFile}`} {...{ source, analysis, above, onNotes }} />;
  });
}

/**
 * The hand-made views, and a view for each page of analyses, whose path is the name of its first, or its own where
 * that is taken. Analyses whose page has a hand-made view follow that view's content. Views of one group stand together.
 */
export function withAnalysisViews(own: readonly View[], source: Source, analyses: readonly Analysis[]): View[] {
  const views = [...own];
  for (const page of new Set(analyses.map((each) => each.page))) {
    const shown = analyses.filter((each) => each.page === page);
    const at = views.findIndex(({ name }) => name === page);
    const cards = <Page source={source} analyses={shown} options={views[at]?.options} />;
    const aliases = shown.map(({ name }) => name);
    const isTaken = views.some(({ path }) => path === aliases[0]);
    const path = isTaken ? page.toLowerCase().replace(/\W+/g, '-') : aliases[0];
    if (at >= 0) views[at] = { ...views[at], aliases, content: [views[at].content, cards] };
    else views.push({ path, aliases, name: page, group: shown[0].group, content: cards });
  }
  const groups = [
    ...new Set([...FIRST_GROUPS, ...views.map(({ group }) => group).filter((group) => group !== 'Files'), 'Files']),
  ];
  return views.sort((a, b) => groups.indexOf(a.group) - groups.indexOf(b.group));
}
