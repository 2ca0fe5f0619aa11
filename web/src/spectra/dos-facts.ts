import { graphql, type ResultOf } from '../api/graphql.js';
import { fixed } from '../text/format.js';
import type { Fact } from '../ui/facts.js';

export const ABOUT_DOS = graphql(`
  fragment AboutDos on DosSet {
    notes
    source
    sigma
    fermiEnergies
  }
`);

export function aboutDos({ notes, source, sigma, fermiEnergies }: ResultOf<typeof ABOUT_DOS>) {
  const [up, down = up] = fermiEnergies.map((level) => fixed(level, 4));
  const facts: Fact[] = [
    ['Fermi level, absolute', up === down ? up : `${up} ↑, ${down} ↓`, 'eV'],
    ['Total from', source === 'FILES' ? 'the DOS files' : 'the eigenvalues'],
    ['Width σ', sigma === null ? null : Number(sigma.toPrecision(6)), 'eV'],
  ];
  return { notes, facts };
}
