import { planCalculation } from '../../../domain/input/calculation.js';
import { planDisplacements } from '../../../domain/input/displacements.js';
import { planSeries, type SeriesMember } from '../../../domain/input/series.js';
import type { Structure } from '../../../domain/structure/structure.js';
import { writeArchive, type ArchiveEntry } from '../../../formats/conquest-input/archive.js';
import { calculationFiles } from '../../../formats/conquest-input/folder.js';
import { writeConquestInput } from '../../../formats/conquest-input/input-text.js';
import { CONTENT } from '../../files/content.js';
import { defineOperation, type Kind } from '../../recipes/operation.js';
import { STRUCTURE } from '../stored.js';
import { REQUEST, type Request } from './arguments.js';
import { INHERITED_SETUP, storedIonFor, type InheritedSetup, type StoredIon } from './precedents.js';

export interface IonFileNeed {
  readonly name: string;
  readonly label: string;
  readonly element: string | null;
  readonly included: boolean;
}

/** What an archive will hold, without its bulk. */
export interface Manifest {
  readonly folders: readonly { readonly path: string; readonly input: string }[];
  readonly ionFiles: readonly IonFileNeed[];
  readonly filesToAdd: readonly string[];
  readonly notes: readonly string[];
}

interface Packing extends Manifest {
  readonly members: readonly SeriesMember[];
  readonly ions: ReadonlyMap<string, StoredIon>;
}

function membersOf(
  structure: Structure,
  inherited: InheritedSetup,
  { name, options, series, phonons, useDefaults }: Request,
): SeriesMember[] {
  const precedent = useDefaults ? null : inherited.precedent;
  const members = phonons
    ? planDisplacements(structure, phonons, options, precedent)
    : series && planSeries(structure, series, options, precedent);
  if (!members) return [{ name, plan: () => planCalculation(structure, options, precedent) }];
  return members.map((member) => ({ ...member, name: `${name}/${member.name}` }));
}

function pack(structure: Structure, inherited: InheritedSetup, request: Request): Packing {
  const members = membersOf(structure, inherited, request);
  const plans = members.map((member) => {
    const { structure: _, ...plan } = member.plan();
    return plan;
  });
  const notes = plans.flatMap((plan) => plan.notes);
  const ions = new Map<string, StoredIon>();
  for (const planned of request.includeIonFiles ? plans[0].species : []) {
    const ion = storedIonFor(planned, inherited.ions);
    if (ion) ions.set(planned.ionFile, ion);
    if (ion && !planned.species.ionFile)
      notes.push(`${planned.ionFile} is the ion file of the run's ${ion.species.label}.`);
  }
  const ionFiles = plans[0].species.map(({ ionFile: name, label, species: { element } }) => ({
    name,
    label,
    element,
    included: ions.has(name),
  }));
  const missing = [...new Set(ionFiles.filter(({ included }) => !included).map(({ name }) => name))];
  if (missing.length > 0)
    notes.push(
      `Add to ${members.length > 1 ? 'each' : 'the'} folder: ${missing.join(', ')}. CONQUEST's MakeIonFiles makes ion files.`,
    );
  return {
    members,
    ions,
    ionFiles,
    folders: plans.map((plan, at) => ({ path: members[at].name, input: writeConquestInput(plan) })),
    filesToAdd: [...new Set([...missing, ...plans.flatMap(({ restartFiles }) => restartFiles)])],
    notes: [...new Set(notes)],
  };
}

const MANIFEST: Kind<Manifest> = { name: 'calculation manifest' };

export const manifestOf = defineOperation({
  name: 'input.manifest',
  inputs: [STRUCTURE, INHERITED_SETUP],
  args: REQUEST,
  output: MANIFEST,
  run([structure, inherited], request) {
    const { folders, ionFiles, filesToAdd, notes } = pack(structure, inherited, request);
    return { folders, ionFiles, filesToAdd, notes };
  },
});

export const archiveOf = defineOperation({
  name: 'input.archive',
  inputs: [STRUCTURE, INHERITED_SETUP],
  args: REQUEST,
  output: CONTENT,
  async run([structure, inherited], request) {
    const { members, ions, notes } = pack(structure, inherited, request);
    const ionFiles = new Map<string, Uint8Array>();
    for (const [name, { content }] of ions) ionFiles.set(name, await content.read());
    function* entries(): Generator<ArchiveEntry> {
      if (notes.length > 0) yield { path: `${request.name}/NOTES.txt`, content: () => [`${notes.join('\n')}\n`] };
      for (const member of members) yield* calculationFiles(member.name, member.plan(), ionFiles);
    }
    return () => writeArchive(entries());
  },
});
