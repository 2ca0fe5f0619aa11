import type { InputFile } from '../../input-file.js';
import { LineReader } from '../../text/line-reader.js';

/** The names of the pseudopotentials in a POTCAR, or at the start of an OUTCAR, in order: `Na_pv`, `Cl`. */
export function potentialNames(file: InputFile): string[] {
  const lines = new LineReader(file);
  const names: string[] = [];
  while (lines.nextLine()) {
    const text = lines.text();
    if (text.includes('ions per type')) break;
    const name = /^\s*TITEL\s*=\s*\S+\s+(\S+)/.exec(text)?.[1];
    if (name) names.push(name);
  }
  return names;
}
