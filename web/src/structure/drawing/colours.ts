import type { Species } from '../geometry/model.js';

/** 0xrrggbb */
export type Colour = number;

/** Jmol's. */
const ELEMENT_COLOURS = `
  H:ffffff He:d9ffff Li:cc80ff Be:c2ff00 B:ffb5b5 C:909090 N:3050f8 O:ff0d0d F:90e050 Ne:b3e3f5 Na:ab5cf2 Mg:8aff00
  Al:bfa6a6 Si:f0c8a0 P:ff8000 S:ffff30 Cl:1ff01f Ar:80d1e3 K:8f40d4 Ca:3dff00 Sc:e6e6e6 Ti:bfc2c7 V:a6a6ab
  Cr:8a99c7 Mn:9c7ac7 Fe:e06633 Co:f090a0 Ni:50d050 Cu:c88033 Zn:7d80b0 Ga:c28f8f Ge:668f8f As:bd80e3 Se:ffa100
  Br:a62929 Kr:5cb8d1 Rb:702eb0 Sr:00ff00 Y:94ffff Zr:94e0e0 Nb:73c2c9 Mo:54b5b5 Tc:3b9e9e Ru:248f8f Rh:0a7d8c
  Pd:006985 Ag:c0c0c0 Cd:ffd98f In:a67573 Sn:668080 Sb:9e63b5 Te:d47a00 I:940094 Xe:429eb0 Cs:57178f Ba:00c900
  La:70d4ff Ce:ffffc7 Pr:d9ffc7 Nd:c7ffc7 Pm:a3ffc7 Sm:8fffc7 Eu:61ffc7 Gd:45ffc7 Tb:30ffc7 Dy:1fffc7 Ho:00ff9c
  Er:00e675 Tm:00d452 Yb:00bf38 Lu:00ab24 Hf:4dc2ff Ta:4da6ff W:2194d6 Re:267dab Os:266696 Ir:175487 Pt:d0d0e0
  Au:ffd123 Hg:b8b8d0 Tl:a6544d Pb:575961 Bi:9e4fb5 Po:ab5c00 At:754f45 Rn:428296 Fr:420066 Ra:007d00 Ac:70abfa
  Th:00baff Pa:00a1ff U:008fff Np:0080ff Pu:006bff Am:545cf2 Cm:785ce3 Bk:8a4fe3 Cf:a136d4 Es:b31fd4 Fm:b31fba
  Md:b30da6 No:bd0d87 Lr:c70066`;

const UNKNOWN_ELEMENT = 0xff69b4;
export const NO_VALUE = 0x8a8a8a;
export const SPIN_COLOURS = { up: 0xd55e00, down: 0x0072b2 };

/** Viridis, and the colour of spin down through white to that of spin up. */
const RAMPS = {
  rising: [0x440154, 0x472d7b, 0x3b528b, 0x2c728e, 0x21918c, 0x28ae80, 0x5ec962, 0xaddc30, 0xfde725],
  diverging: [SPIN_COLOURS.down, 0xf2f2f2, SPIN_COLOURS.up],
};

export interface ColourScale {
  readonly label: string;
  /** It runs from 0, or from −`max` if it diverges. */
  readonly max: number;
  readonly isDiverging: boolean;
}

export function mix(from: Colour, to: Colour, share: number): Colour {
  const rest = 1 - share;
  const red = (from >> 16) * rest + (to >> 16) * share + 0.5;
  const green = ((from >> 8) & 255) * rest + ((to >> 8) & 255) * share + 0.5;
  return (red << 16) | (green << 8) | ((from & 255) * rest + (to & 255) * share + 0.5);
}

export function cssOf(colour: Colour): string {
  return `#${colour.toString(16).padStart(6, '0')}`;
}

export function colourOn({ max, isDiverging }: ColourScale, value: number | null): Colour {
  if (value === null) return NO_VALUE;
  const ramp = isDiverging ? RAMPS.diverging : RAMPS.rising;
  const share = isDiverging ? (1 + value / max) / 2 : value / max;
  const place = Math.min(1, Math.max(0, share)) * (ramp.length - 1);
  const below = Math.min(Math.floor(place), ramp.length - 2);
  return mix(ramp[below], ramp[below + 1], place - below);
}

/** Each further species of an element is darker. */
export function coloursOf(all: readonly Species[]): Map<Species, Colour> {
  const colourOf = (species: Species): Colour => {
    const digits = ELEMENT_COLOURS.split(` ${species.element}:`).at(1)?.slice(0, 6);
    const rank = all.filter(({ element, index }) => element === species.element && index < species.index).length;
    return mix(0, digits ? parseInt(digits, 16) : UNKNOWN_ELEMENT, 0.62 ** (rank % 3));
  };
  return new Map(all.map((species) => [species, colourOf(species)]));
}

/** A strong colour that is as far as may be from those of the atoms. */
export function contrastTo(colours: readonly Colour[]): Colour {
  const distance = (a: Colour, b: Colour) =>
    Math.hypot(...[16, 8, 0].map((shift) => ((a >> shift) & 255) - ((b >> shift) & 255)));
  const clearance = (colour: Colour) => Math.min(150, ...colours.map((other) => distance(colour, other)));
  return [0x00a550, 0xe6007e, 0x0060e6, 0xff8c00].reduce((best, each) =>
    clearance(each) > clearance(best) ? each : best,
  );
}
