import { shortList } from '../../domain/comparison/warning.js';
import { UserError } from '../../domain/errors.js';
import type { ComparedRuns } from '../../resolvers/comparison/compared-runs.js';
import { describeStudy, flagsOfStudy, studiesOf } from '../../resolvers/comparison/studies.js';
import type { RequestContext } from '../../resolvers/context.js';
import { printNotes } from '../write-output.js';

const MAX_OFFERED = 3;
/** The search loads every structure, which for more runs would take longer than the table does. */
const MAX_SEARCHED = 1000;

/** Says which analysis suits the runs. A search that fails, as at a limit, does not cost the table. */
export async function offerStudies(chosen: ComparedRuns, context: RequestContext): Promise<void> {
  if (chosen.runs.length > MAX_SEARCHED) return printNotes(['--studies tells which analyses suit these runs.']);
  const studies = await studiesOf(chosen, context).catch((error: unknown) => {
    if (error instanceof UserError) return [];
    throw error;
  });
  const offers = studies.slice(0, MAX_OFFERED).map((study) => {
    const [form, flags] = [describeStudy(study), flagsOfStudy(study)];
    return study.runIds.length === chosen.runs.length
      ? `These runs form ${form}. Add ${flags} to analyse them.`
      : `${shortList(study.runNames)} form ${form}. Compare those with ${flags}.`;
  });
  printNotes(studies.length > MAX_OFFERED ? [...offers, `--studies lists all ${studies.length} studies.`] : offers);
}
