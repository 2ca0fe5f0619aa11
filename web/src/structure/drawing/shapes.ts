import { isMetal } from '../geometry/bonding.js';
import { edgesOf } from '../geometry/boundary.js';
import type { Cell, Model, Species } from '../geometry/model.js';
import type { Scene, Site } from '../geometry/scene.js';
import { withNormals, type ShadedMesh } from '../geometry/surface.js';
import { norm, plus, unit, type Vector } from '../geometry/vector.js';
import { colourOn, coloursOf, contrastTo, mix, SPIN_COLOURS, type Colour, type ColourScale } from './colours.js';
import { viewpointOf, type Orientation } from './orientation.js';

export interface Ball {
  readonly centre: Vector;
  readonly radius: number;
  readonly colour: Colour;
}

/** A cylinder or a cone, whose second half has `endColour`. One of no radius is a hairline. */
export interface Stick {
  readonly from: Vector;
  readonly to: Vector;
  readonly radius: number;
  readonly endRadius: number;
  readonly colour: Colour;
  readonly endColour: Colour;
}

export interface Surface extends ShadedMesh {
  readonly colour: Colour;
  readonly opacity: number;
}

export interface LegendEntry {
  readonly mark: 'ball' | 'arrow' | 'surface' | 'none';
  readonly colour: Colour;
  readonly label: string;
}

/** All that is drawn, in Å. */
export interface Shapes {
  /** One for each site, in order. */
  readonly balls: readonly Ball[];
  readonly sticks: readonly Stick[];
  readonly cellEdges: readonly Stick[];
  readonly surfaces: readonly Surface[];
  readonly legend: readonly LegendEntry[];
  readonly colourScale?: ColourScale;
  /** The cell vectors, where the cell is drawn. */
  readonly axes?: readonly Vector[];
  /** Where it is first seen from. */
  readonly viewpoint: Orientation;
}

export interface Arrows {
  readonly label: string;
  /** `max` with its unit, for the legend. */
  readonly longest?: string;
  readonly vectorOf: (site: Site) => Vector | null;
  /** The size of a vector whose arrow has the full length. */
  readonly max: number;
  /** A spin's arrow goes through its atom, and has the colour of up or of down. */
  readonly isSpin?: boolean;
}

export interface Style {
  /** A factor on the radii of the atoms. */
  readonly size?: number;
  readonly colouring?: ColourScale & { readonly valueOf: (site: Site) => number | null };
  readonly arrows?: Arrows;
  /** The box to draw; null for none. */
  readonly cell?: Cell | null;
  readonly isosurfaces?: readonly (Surface & { readonly label: string })[];
}

const BOND_RADIUS = 0.085;
const CELL_COLOUR = 0x6b7480;
const POLYHEDRON_OPACITY = 0.55;
/** `length` is what shows of the longest outside its atom. */
const ARROW = { length: 1.4, radius: 0.1, headLength: 0.5, headRadius: 0.25 };
/** Of the longest. A shorter arrow could not be made out. */
export const MIN_ARROW_SHARE = 0.05;

/** A close-packed metal has large balls in place of its sticks. */
function radiiOf({ species, atoms, bonds }: Model): Map<Species, number> {
  const packed = new Set<string | null>();
  for (const { from, to, isHidden } of bonds)
    if (isHidden && isMetal(atoms[from]) && isMetal(atoms[to]))
      packed.add(atoms[from].species.element).add(atoms[to].species.element);
  const radiusOf = ({ element, covalentRadius, isGhost }: Species) =>
    isGhost ? 0.14 : 0.16 + (packed.has(element) ? 0.5 : 0.27) * (covalentRadius ?? 1);
  return new Map(species.map((each) => [each, radiusOf(each)]));
}

function stick(
  from: Vector,
  to: Vector,
  radius: number,
  colour: Colour,
  endColour = colour,
  endRadius = radius,
): Stick {
  return { from, to, radius, endRadius, colour, endColour };
}

/** What shows of it outside its atom is in proportion to the vector. */
function arrowOn({ centre, radius }: Ball, vector: Vector, { max, isSpin }: Arrows, colour: Colour): Stick[] {
  const share = norm(vector) / max;
  if (!(share > MIN_ARROW_SHARE)) return [];
  const outside = (isSpin ? 0.65 : 1) * ARROW.length * share;
  const head = Math.min(1, outside / ARROW.headLength);
  const at = (distance: number) => plus(centre, unit(vector), distance);
  const [tip, neck] = [at(radius + outside), at(radius + outside - head * ARROW.headLength)];
  const width = Math.sqrt(head);
  return [
    stick(isSpin ? at(-radius - 0.5 * outside) : centre, neck, width * ARROW.radius, colour),
    stick(neck, tip, width * ARROW.headRadius, colour, colour, 0),
  ];
}

function arrowsOf({ sites }: Scene, balls: readonly Ball[], arrows: Arrows, plain: Colour) {
  const { label, longest, vectorOf, isSpin } = arrows;
  const sticks = sites.flatMap((site, at) => {
    const vector = vectorOf(site);
    return vector
      ? arrowOn(balls[at], vector, arrows, isSpin ? SPIN_COLOURS[vector[2] < 0 ? 'down' : 'up'] : plain)
      : [];
  });
  const kinds = isSpin
    ? Object.entries(SPIN_COLOURS).map(([spin, colour]) => ({ colour, label: `Spin ${spin}` }))
    : [{ colour: plain, label }];
  const legend = kinds
    .filter(({ colour }) => sticks.some((each) => each.colour === colour))
    .map((kind): LegendEntry => ({ mark: 'arrow', ...kind }));
  if (longest && sticks.length > 0) legend.push({ mark: 'none', colour: plain, label: `(longest ${longest})` });
  return { sticks, legend };
}

function polyhedraOf({ polyhedra }: Scene, balls: readonly Ball[]): { surfaces: Surface[]; edges: Stick[] } {
  const edges: Stick[] = [];
  const surfaces = polyhedra.map(({ centre, faces }): Surface => {
    const { colour } = balls[centre];
    const mesh = { vertices: [] as number[], triangles: [] as number[] };
    for (const face of faces) {
      const first = mesh.vertices.length / 3;
      for (const [at, corner] of face.entries()) {
        mesh.vertices.push(...balls[corner].centre);
        if (at > 1) mesh.triangles.push(first, first + at - 1, first + at);
        edges.push(stick(balls[corner].centre, balls[face.at(at - 1)!].centre, 0.015, mix(colour, 0, 0.4)));
      }
    }
    return { ...withNormals(mesh), colour, opacity: POLYHEDRON_OPACITY };
  });
  return { surfaces, edges };
}

/** A molecule in a box is drawn without the box, unless `style` gives one. */
export function shapesOf(scene: Scene, style: Style = {}): Shapes {
  const { model, sites, boundary } = scene;
  const { size = 1, colouring, isosurfaces = [], cell = boundary.isIsolated ? null : model.cell } = style;
  const colours = coloursOf(model.species);
  const radii = radiiOf(model);
  const balls = sites.map((site) => ({
    centre: site.position,
    radius: size * radii.get(site.atom.species)!,
    colour: colouring ? colourOn(colouring, colouring.valueOf(site)) : colours.get(site.atom.species)!,
  }));
  // Thin bonds let the arrows stand out.
  const bondRadius = BOND_RADIUS * Math.min(style.arrows ? 0.45 : 1, size);
  const bonds = scene.bonds.map(([from, to]) =>
    stick(balls[from].centre, balls[to].centre, bondRadius, balls[from].colour, balls[to].colour),
  );
  const ofAtoms = colouring ? [0, 0.5, 1].map((share) => colourOn(colouring, share * colouring.max)) : colours.values();
  const arrows = style.arrows && arrowsOf(scene, balls, style.arrows, contrastTo([...ofAtoms]));
  const { surfaces, edges } = polyhedraOf(scene, balls);
  const drawn = new Set(colouring ? [] : sites.map(({ atom }) => atom.species));
  return {
    balls,
    sticks: bonds.concat(edges, arrows?.sticks ?? []),
    cellEdges: cell ? edgesOf(cell).map(([from, to]) => stick(from, to, 0, CELL_COLOUR)) : [],
    surfaces: [...surfaces, ...isosurfaces],
    legend: [
      ...model.species
        .filter((species) => drawn.has(species))
        .map((species): LegendEntry => ({ mark: 'ball', colour: colours.get(species)!, label: species.label })),
      ...(arrows?.legend ?? []),
      ...isosurfaces.map(({ colour, label }): LegendEntry => ({ mark: 'surface', colour, label })),
    ],
    colourScale: colouring,
    axes: cell?.vectors,
    viewpoint: viewpointOf(scene),
  };
}
