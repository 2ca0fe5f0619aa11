import type { AnalysisOption } from '../analysis/analyses.js';
import { AnalysisCard } from '../analysis/analysis-card.js';
import { useParams } from '../state/location.js';
import { filterOf } from './filter.js';
import { useParameterKeys } from './parameter-columns.js';
import { useResultDefinitions } from './result-columns.js';

/** The analysis `scatter` over all runs that the filters leave, with menus of the results and of the parameters that differ. */
export function ScatterPlot() {
  const params = useParams();
  const results = useResultDefinitions().map(({ label }) => label);
  const keys = useParameterKeys(params).keys.flatMap(({ key, valueCount }) => (valueCount > 1 ? key : []));
  const axis = (name: string, label: string, usual: string): AnalysisOption => ({
    name,
    label,
    help: '',
    placeholder: 'name',
    unit: null,
    default: usual,
    choices: [...new Set([...results, ...keys, ...params.texts(name)])],
    suggestions: [],
    slider: null,
    isRequired: false,
    isRepeatable: false,
    isAdvanced: false,
  });
  const options = [axis('scatter', 'Plot', 'Energy per atom'), axis('against', 'Against', 'Volume')];
  const analysis = { name: 'scatter', title: 'Scatter plot', help: '', group: '', page: '', isFile: false, options };
  return <AnalysisCard source={{ where: filterOf(params) }} analysis={analysis} />;
}
