// The potentials that CONQUEST writes. Each is stored as a grid with the name of its files, in eV.

export const POTENTIALS = {
  ELECTROSTATIC: { stem: 'locpsES', key: 'IO.DumpESPot', title: 'Electrostatic potential', hasSpin: false },
  HARTREE: { stem: 'locpsHar', key: 'IO.DumpHarPot', title: 'Hartree potential', hasSpin: false },
  PSEUDOPOTENTIAL: { stem: 'locpsPS', key: 'IO.DumpPSPot', title: 'Local pseudopotential', hasSpin: false },
  EXCHANGE_CORRELATION: {
    stem: 'locpsXC',
    key: 'IO.DumpXCPot',
    title: 'Exchange-correlation potential',
    hasSpin: true,
  },
  TOTAL: { stem: 'locpsTot', key: 'IO.DumpTotPot', title: 'Total potential', hasSpin: true },
} as const;

export type PotentialKind = keyof typeof POTENTIALS;

export const POTENTIAL_ENERGY = { label: 'Potential energy', unit: 'eV' };

/** Every grid that a run may have: a spin-polarised one writes two of those that depend on spin. */
export const POTENTIAL_GRIDS = Object.values(POTENTIALS).flatMap(({ stem, key, title, hasSpin }) => [
  { stem, key, title },
  ...(hasSpin
    ? [
        { stem: `${stem}_up`, key, title: `${title}, spin up` },
        { stem: `${stem}_dn`, key, title: `${title}, spin down` },
      ]
    : []),
]);
