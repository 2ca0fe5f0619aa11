import * as v from 'valibot';
import type { ArraySource } from '../../../domain/arrays/array-source.js';
import { ATOM_KEYS } from '../../../domain/input/atom-groups.js';
import type { Precedent } from '../../../domain/input/options.js';
import type { PlannedSpecies } from '../../../domain/input/species-plan.js';
import type { Species } from '../../../domain/structure/species.js';
import { parseConquestInput } from '../../../formats/conquest/input.js';
import { Diagnostics } from '../../../formats/diagnostics.js';
import { memoryFile } from '../../../formats/input-file.js';
import { defineOperation, RUN, type Kind } from '../../recipes/operation.js';
import type { RunReader } from '../../run-reader.js';
import { outlineFrom } from '../handle.js';

export interface StoredIon {
  readonly species: Species;
  readonly content: ArraySource<Uint8Array>;
}

/** What earlier runs give a new one: the first its settings, and all their ion files. */
export interface InheritedSetup {
  /** Null if the first run set nothing, as for an imported structure. */
  readonly precedent: Precedent | null;
  readonly ions: readonly StoredIon[];
}

export const INHERITED_SETUP: Kind<InheritedSetup> = { name: 'heritage' };

/** From the stored input, since parameters do not tell a block of one row from a key. */
async function blockNamesOf(reader: RunReader): Promise<string[] | null> {
  const source = (await reader.sources()).find(({ role }) => role === 'INPUT');
  if (!source) return null;
  const file = memoryFile(source.name, await source.content.read());
  const diagnostics = new Diagnostics();
  const input = diagnostics.attempt(file.name, () => parseConquestInput(file, diagnostics));
  return input?.blocks.map(({ name }) => name) ?? null;
}

async function precedentOf(reader: RunReader): Promise<Precedent> {
  const parameters = await reader.parameters();
  const namesAtoms = ATOM_KEYS.some((key) => parameters.get(key)?.isDefault === false);
  const stages = (['INITIAL', 'FINAL'] as const).filter((each) => reader.run.structureKeys[each]);
  const [structure = null, final = null] = await Promise.all(
    stages.map(async (stage) => (namesAtoms ? reader.structure(stage) : outlineFrom(await reader.outline(stage)))),
  );
  return { parameters, structure, final, blockNames: await blockNamesOf(reader) };
}

async function ionsOf(reader: RunReader, { structure }: Precedent): Promise<StoredIon[]> {
  const sources = await reader.sources();
  return (structure?.composition.species ?? []).flatMap((species) => {
    const source = sources.find(({ name, role }) => role === 'ION' && name === species.ionFile?.name);
    return source ? [{ species, content: source.content }] : [];
  });
}

export const inheritedSetupOf = defineOperation<readonly RunReader[], v.NullSchema<undefined>, InheritedSetup>({
  name: 'input.heritage',
  inputs: { each: RUN },
  args: v.null(),
  output: INHERITED_SETUP,
  async run(readers) {
    const precedents = await Promise.all(readers.map(precedentOf));
    const ions = await Promise.all(readers.map((reader, at) => ionsOf(reader, precedents[at])));
    const isSet = precedents[0]?.parameters.all.some(({ isDefault }) => !isDefault);
    return { precedent: isSet ? precedents[0] : null, ions: ions.flat() };
  },
});

/** The species' own file; or, for a species that has none, the one file that the runs have for its element. */
export function storedIonFor({ species, hasNewIonFile }: PlannedSpecies, ions: readonly StoredIon[]): StoredIon | null {
  const digestOf = (ion: StoredIon): string => ion.species.ionFile!.digest;
  if (hasNewIonFile) return null;
  if (species.ionFile) return ions.find((ion) => digestOf(ion) === species.ionFile!.digest) ?? null;
  const ofElement = ions.filter((ion) => ion.species.element === species.element);
  return new Set(ofElement.map(digestOf)).size === 1 ? ofElement[0] : null;
}
