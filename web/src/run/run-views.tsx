import { withAnalysisViews } from '../analysis/analysis-views.js';
import { FramesView } from '../dynamics/frames-view.js';
import { DensityView, gridsOf, IsosurfaceView } from '../grids/isosurface-view.js';
import { BandDensityView, STATE_OPTIONS } from '../states/band-density-view.js';
import { StructureView } from '../structure/structure-view.js';
import { viewsIn, type View } from '../ui/views.js';
import { FilesView } from './files-view.js';
import { ParametersView } from './parameters-view.js';
import type { Contents, Run } from './run.js';
import { SummaryView } from './summary-view.js';
import { VersionsView } from './versions-view.js';

function viewsOfContents(run: Run, contents: Contents): View[] {
  const { wavefunctions, trajectory } = contents;
  const hasGrids = gridsOf({ run, contents }).length > 0;
  const hasStates = wavefunctions?.densityProblem === null;
  const hasFrames = trajectory && trajectory.frameCount > 0;
  return [
    ...viewsIn(
      'Densities',
      ['density', 'Density', hasGrids, <DensityView run={run} contents={contents} />],
      ['isosurface', 'Isosurface', hasGrids, <IsosurfaceView run={run} contents={contents} />],
    ),
    ...viewsIn('Densities', ['band-density', 'Band densities', hasStates, <BandDensityView run={run} />]).map(
      (view) => ({ ...view, options: STATE_OPTIONS }),
    ),
    ...viewsIn('Dynamics', ['frames', 'Frames', hasFrames, <FramesView run={run} />]),
  ];
}

/** The views for which a run has the data. The first few need not wait for its `contents`. */
export function viewsOf(run: Run, contents: Contents | null | undefined): View[] {
  const isCalculation = run.kind !== 'IMPORTED';
  const own = [
    ...viewsIn(
      'Run',
      ['', 'Summary', true, <SummaryView run={run} contents={contents} />],
      ['structure', 'Structure', run.atomCount, <StructureView run={run} />],
      ['parameters', 'Parameters', isCalculation, <ParametersView run={run} />],
      ['files', 'Input and log', isCalculation, <FilesView run={run} />],
      ['versions', 'Versions', run.currentVersion ?? run.earlierVersions.length, <VersionsView run={run} />],
    ),
    ...(contents ? viewsOfContents(run, contents) : []),
  ];
  return withAnalysisViews(own, { id: run.id }, contents?.analyses ?? []);
}
