import type { EventEmitter } from 'node:events';
import type { Command } from 'commander';
import { parseSpeciesMap } from '../../ingest/species-map.js';

const HELP = 'the element of each species of a folder, like 1=Bi,2=Mn';
const EVENT = 'option:species';

/**
 * Lets `--species 1=Bi,2=Mn` set the flag `speciesMap`. An analysis may have a `--species` of its own, which chooses
 * atoms by number; that one keeps every value that has no `=`.
 */
export function addSpeciesMapOption(command: Command): void {
  const own = command.options.find(({ long }) => long === '--species');
  if (own) own.description += ` With =, it is ${HELP}.`;
  else command.option('--species <map>', HELP);
  const emitter = command as unknown as EventEmitter;
  const listeners = emitter.listeners(EVENT) as ((text: string) => void)[];
  emitter.removeAllListeners(EVENT).on(EVENT, (text: string) => {
    if (own && !text.includes('=')) return listeners.forEach((listener) => listener(text));
    const earlier = command.getOptionValue('speciesMap') as ReadonlyMap<number, string> | undefined;
    command.setOptionValue('speciesMap', parseSpeciesMap(text, earlier));
  });
}
