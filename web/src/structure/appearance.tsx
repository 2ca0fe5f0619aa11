// The settings of how a structure is drawn, which are kept in the address, and their controls.
import { useMemo, useRef } from 'preact/hooks';
import { useParams, type Params } from '../state/location.js';
import { NumberField, Select, Slider, Switch, Toggles } from '../ui/fields.js';
import type { Style } from './drawing/shapes.js';
import type { Model } from './geometry/model.js';
import { centresIn, sceneOf, type Scene } from './geometry/scene.js';
import { largestOf, type Quantity, type QuantityName } from './quantities.js';

type Quantities = Partial<Record<QuantityName, Quantity>>;

const EXTENTS = { faces: 'With those on faces', bonded: 'With all bonded', once: 'Each once' };
const SIZES = { min: 0.2, max: 3, step: 0.1 };

/** More atoms are at first drawn large and without bonds, which could not be made out. */
export const MANY_ATOMS = 20_000;
export const LARGE_SIZE = 2.4;

export function useScene(model: Model | null | undefined): Scene | undefined {
  const params = useParams();
  const [extent, centres] = [params.choice('extent', EXTENTS), params.texts('polyhedra')];
  return useMemo(() => (model ? sceneOf(model, { extent, centres }) : undefined), [model, extent, centres.join()]);
}

export function atomSizeOf(params: Params, usual = 1): number {
  return Math.min(10, Math.max(0.05, params.number('size') ?? usual));
}

function cellChoicesOf({ boundary }: Scene) {
  return boundary.isIsolated ? { hidden: 'Hidden', shown: 'Shown' } : { shown: 'Shown', hidden: 'Hidden' };
}

export function showsCell(params: Params, scene: Scene): boolean {
  return params.choice('cell', cellChoicesOf(scene)) === 'shown';
}

/** What the picture is of, for `Viewport`. */
export function subjectOf(params: Params, scene: Scene): string {
  const { atoms } = scene.model;
  const settings = ['extent', 'polyhedra', 'arrows'].map((name) => params.texts(name));
  return JSON.stringify([atoms.length, atoms[0]?.number, showsCell(params, scene), settings]);
}

export function SceneFields({ scene, usualSize }: { scene: Scene; usualSize?: number }) {
  const params = useParams();
  const centres = useMemo(() => centresIn(scene.model), [scene.model]);
  return (
    <>
      {scene.model.cell && !scene.boundary.isIsolated && <Select name="extent" label="Atoms drawn" options={EXTENTS} />}
      {scene.model.cell && <Select name="cell" label="Cell" options={cellChoicesOf(scene)} />}
      {centres.length > 0 && <Toggles name="polyhedra" label="Polyhedra" options={centres} />}
      <Slider name="size" label="Atom size" value={atomSizeOf(params, usualSize)} {...SIZES} />
    </>
  );
}

function colourChoicesOf(quantities: Quantities): Partial<Record<QuantityName | 'species', string>> {
  return {
    species: 'Species',
    ...Object.fromEntries(Object.entries(quantities).map(([key, { name }]) => [key, name])),
  };
}

/** The first is the one to start with. */
function arrowChoicesOf({ moment, force, displacement }: Quantities): Partial<Record<QuantityName | 'none', string>> {
  return {
    ...(moment && { moment: 'Spins' }),
    none: 'None',
    ...(force && { force: 'Forces' }),
    ...(displacement && { displacement: 'Displacements' }),
  };
}

export function chosenQuantities(params: Params, quantities: Quantities) {
  const colour = params.choice('colour', colourChoicesOf(quantities));
  const arrows = params.choice('arrows', arrowChoicesOf(quantities));
  return { colour: colour === 'species' ? undefined : colour, arrows: arrows === 'none' ? undefined : arrows };
}

export function QuantityFields({ quantities }: { quantities: Quantities }) {
  const { colour } = chosenQuantities(useParams(), quantities);
  const [colours, arrows] = [colourChoicesOf(quantities), arrowChoicesOf(quantities)];
  return (
    <>
      {Object.keys(colours).length > 1 && (
        <Select name="colour" label="Colour by" options={colours} also={{ colourMax: null }} />
      )}
      {colour && <NumberField name="colourMax" label="Colours up to" unit={quantities[colour]!.unit} min={0} />}
      {Object.keys(arrows).length > 1 && <Switch name="arrows" label="Arrows" options={arrows} />}
    </>
  );
}

/** While frames play it never falls, so that forces that die away are seen to. */
function useLargest(quantity: Quantity | undefined, count: number, isPlaying: boolean): number {
  const own = useMemo(() => (quantity ? largestOf(quantity, count) : 0), [quantity]);
  const held = useRef({ name: quantity?.name, value: 0 });
  const before = isPlaying && held.current.name === quantity?.name ? held.current.value : 0;
  held.current = { name: quantity?.name, value: Math.max(own, before) };
  return held.current.value;
}

export function useQuantityStyle(
  quantities: Quantities,
  count: number,
  isPlaying: boolean,
): Pick<Style, 'colouring' | 'arrows'> {
  const params = useParams();
  const chosen = chosenQuantities(params, quantities);
  const [colour, arrows] = [chosen.colour, chosen.arrows].map((name) => name && quantities[name]);
  const largest = useLargest(colour, count, isPlaying);
  const colourMax = Math.abs(params.number('colourMax') ?? 0) || largest || 1;
  const longest = useLargest(arrows, count, isPlaying);
  return useMemo(
    () => ({
      colouring: colour && {
        label: `${colour.name} (${colour.unit})`,
        max: colourMax,
        isDiverging: colour.isSigned,
        valueOf: ({ row }) => colour.valueOf(row),
      },
      arrows: arrows && {
        label: arrows.name,
        longest: `${Number(longest.toPrecision(3))} ${arrows.unit}`,
        max: longest,
        isSpin: chosen.arrows === 'moment',
        vectorOf: ({ row }) => arrows.vectorOf!(row),
      },
    }),
    [colour, arrows, colourMax, longest],
  );
}
