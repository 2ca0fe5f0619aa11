import { SEVERITIES, type Diagnostic } from '../../domain/run/diagnostic.js';
import { RUN_KINDS, RUN_STATUSES } from '../../domain/run/run.js';
import type { StoredRun } from '../../store/runs/stored-run.js';
import { builder } from '../builder.js';

export const RunKind = builder.enumType('RunKind', {
  values: RUN_KINDS,
  description:
    'RELAXATION includes FIRE and quenched MD. IMPORTED is a structure or grid file with no calculation around it.',
});

export const RunStatus = builder.enumType('RunStatus', {
  values: RUN_STATUSES,
  description:
    'COMPLETED: ended normally and converged. NOT_CONVERGED: ended normally, but the last SCF cycle, the ' +
    'support functions or the relaxation did not converge. FAILED: a process of CONQUEST aborted. INCOMPLETE: the log just stops (killed, or still ' +
    'running). NOT_STARTED: an input and no output. UNKNOWN: results, but no log.',
});

export const Severity = builder.enumType('Severity', {
  values: SEVERITIES,
  description: 'ERROR: something could not be read. WARNING: the numbers need a second look.',
});

export const DiagnosticType = builder.objectRef<Diagnostic>('Diagnostic').implement({
  description: 'Something that was noticed while reading a run.',
  fields: (t) => ({
    severity: t.expose('severity', { type: Severity, description: 'How much it matters.' }),
    code: t.exposeString('code', { description: 'A stable name for the kind of finding.' }),
    message: t.exposeString('message', { description: 'The fact, and the way out.' }),
    file: t.exposeString('file', { nullable: true, description: "Relative to the run's folder." }),
    line: t.exposeInt('line', { nullable: true, description: 'From 1.' }),
  }),
});

export const RunType = builder.objectRef<StoredRun>('Run').implement({
  description: 'One CONQUEST calculation, or one imported file.',
  fields: (t) => ({
    id: t.exposeID('id', { description: 'It stays the same when the run is updated.' }),
    name: t.exposeString('name', {
      description:
        'Its path from the parent of what was ingested: ingesting `runs` gives `runs/si-eos/a9.90`. ' +
        'Another folder with a name that is taken gets `~2` after it.',
    }),
    project: t.exposeString('project', { description: 'Names are unique within it.' }),
    title: t.exposeString('title', { nullable: true, description: '`IO.Title`.' }),
    note: t.exposeString('note', { nullable: true, description: 'What `annotateRun` last wrote.' }),
    tags: t.stringList({
      description: 'In alphabetical order.',
      resolve: ({ id }, _, { conquest }) => conquest.catalogue.tags(id),
    }),
    kind: t.expose('kind', { type: RunKind, description: 'What was asked of CONQUEST.' }),
    status: t.expose('status', { type: RunStatus, description: 'How it ended.' }),
    statusReason: t.exposeString('statusReason', { nullable: true, description: 'Why the status is not COMPLETED.' }),
    formula: t.exposeString('formula', { nullable: true, description: 'Of the final structure.' }),
    reducedFormula: t.exposeString('reducedFormula', { nullable: true, description: '`MnO` for `Mn4O4`.' }),
    elements: t.exposeStringList('elements', { description: 'In alphabetical order.' }),
    atomCount: t.exposeInt('atomCount', { nullable: true, description: 'Ghosts included.' }),
    conquestVersion: t.exposeString('conquestVersion', { nullable: true, description: 'As the log gives it.' }),
    date: t.string({
      nullable: true,
      description: 'When the job started, in ISO 8601 and UTC.',
      resolve: ({ startedAt }) => startedAt?.toISOString() ?? null,
    }),
    ingestedAt: t.string({
      description: 'When its content last changed here, in ISO 8601.',
      resolve: ({ ingestedAt }) => ingestedAt.toISOString(),
    }),
    wallTime: t.exposeFloat('wallTime', { nullable: true, description: 'In seconds.' }),
    processes: t.exposeInt('processes', { nullable: true, description: 'MPI processes.' }),
    functional: t.exposeString('functional', { nullable: true, description: 'As the log names it.' }),
    kMesh: t.exposeIntList('kMesh', {
      nullable: true,
      description: 'The Monkhorst-Pack mesh; null for a path, a list of points or linear scaling.',
    }),
    spinPolarised: t.exposeBoolean('spinPolarised', {
      nullable: true,
      description: 'Whether the two spins were solved apart.',
    }),
    errorCount: t.exposeInt('errorCount', { description: 'Diagnostics of severity ERROR.' }),
    warningCount: t.exposeInt('warningCount', { description: 'Diagnostics of severity WARNING.' }),
    diagnostics: t.field({
      type: [DiagnosticType],
      description: "What reading its files brought up, CONQUEST's own warnings included.",
      resolve: ({ id }, _, { conquest }) => conquest.catalogue.diagnostics(id),
    }),
  }),
});
