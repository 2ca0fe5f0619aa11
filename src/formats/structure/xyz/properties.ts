import type { Scanner } from '../../text/scanner.js';

/** The columns that are read: for each, the names that programs give it and the types and widths it may have. */
const ROLES = {
  name: { names: ['species', 'element', 'symbols', 'z', 'numbers'], shapes: ['S1', 'I1'] },
  number: { names: ['z', 'numbers'], shapes: ['I1'] },
  label: { names: ['species_label'], shapes: ['S1'] },
  mass: { names: ['masses', 'mass'], shapes: ['R1', 'I1'] },
  positions: { names: ['pos', 'positions'], shapes: ['R3', 'I3'] },
  moves: { names: ['move_mask'], shapes: ['L1', 'L3', 'I1', 'I3'] },
  forces: { names: ['forces', 'force'], shapes: ['R3'] },
  moments: { names: ['magmoms', 'initial_magmoms'], shapes: ['R1', 'R3', 'I1'] },
  momenta: { names: ['momenta'], shapes: ['R3'] },
  electrons: { names: ['valence_electrons'], shapes: ['R1'] },
} as const satisfies Record<string, { names: string[]; shapes: string[] }>;

export type Role = keyof typeof ROLES;

export interface Property {
  readonly name: string;
  readonly width: number;
  /** Null for a column that is passed over. */
  readonly role: Role | null;
}

export const PLAIN_PROPERTIES = 'species:S:1:pos:R:3';

export function parseProperties(text: string, scanner: Scanner): Property[] {
  if (!/^[^:]+:[SRIL]:[1-9]\d*(?::[^:]+:[SRIL]:[1-9]\d*)*$/i.test(text)) {
    scanner.fail(`Properties has to be like ${PLAIN_PROPERTIES}, not ${JSON.stringify(text.slice(0, 200))}.`);
  }
  const entries = Array.from(text.matchAll(/([^:]+):(.):(\d+)/g), ([, name, type, width]) => ({
    name,
    width: Number(width),
    shape: type.toUpperCase() + width,
    role: null as Role | null,
  }));
  for (const [role, { names, shapes }] of Object.entries<{ names: string[]; shapes: string[] }>(ROLES)) {
    const [entry] = names.flatMap((wanted) =>
      entries.filter(({ name, shape }) => name.toLowerCase() === wanted && shapes.includes(shape)),
    );
    if (entry) entry.role ??= role as Role;
    else if (role === 'name') scanner.fail('Properties has no column of elements: species:S:1 or Z:I:1.');
    else if (role === 'positions') scanner.fail('Properties has no column of positions: pos:R:3.');
  }
  return entries;
}
