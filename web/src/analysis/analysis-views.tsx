import type { View } from '../ui/views.js';
import type { Analysis, Source } from './analyses.js';
import { AnalysisCard } from './analysis-card.js';

/**
 * The hand-made views, and a view for each page of analyses, whose path is the name of its first. Analyses whose page
 * has a hand-made view follow that view's content. Views of one group stand together.
 */
export function withAnalysisViews(own: readonly View[], source: Source, analyses: readonly Analysis[]): View[] {
  const views = [...own];
  for (const page of new Set(analyses.map((each) => each.page))) {
    const shown = analyses.filter((each) => each.page === page);
    const cards = shown.map((analysis) => (
      <AnalysisCard key={`${analysis.name} ${analysis.isFile}`} source={source} analysis={analysis} />
    ));
    const at = views.findIndex(({ name }) => name === page);
    if (at >= 0) views[at] = { ...views[at], content: [views[at].content, cards] };
    else views.push({ path: shown[0].name, name: page, group: shown[0].group, content: cards });
  }
  const groups = [...new Set(views.map(({ group }) => group))];
  return views.sort((a, b) => groups.indexOf(a.group) - groups.indexOf(b.group));
}
