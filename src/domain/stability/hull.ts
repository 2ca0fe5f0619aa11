// The lower convex hull of energy against composition, at zero temperature and pressure. The hull at one composition is a
// linear program: the mixture of phases with those atoms that has the lowest energy.

import { comparabilityWarnings } from '../comparison/comparability.js';
import type { ComparedRun } from '../comparison/compared-run.js';
import type { ComparisonWarning } from '../comparison/warning.js';
import { badInput } from '../errors.js';
import { requireElement } from '../structure/elements.js';
import { lowestMixture, type Ingredient } from './lowest-mixture.js';
import { energyPerAtomOf, lowestPhases, phasesOf, reasonsOf, reducedFormulaOf, type Phase } from './phases.js';

export interface HullPhase {
  readonly runId: string;
  readonly name: string;
  /** Reduced. */
  readonly formula: string;
}

export interface HullProduct extends HullPhase {
  /** The share of the atoms that goes into it. */
  readonly fraction: number;
}

export interface HullEntry extends HullPhase {
  /** Of its atoms, for each of the hull's elements. */
  readonly fractions: readonly number[];
  readonly formationEnergyPerAtom: number;
  readonly energyAboveHull: number;
  readonly stable: boolean;
  /** Empty for a stable one; else the largest share first. */
  readonly decomposition: readonly HullProduct[];
}

export interface HullReference extends HullPhase {
  readonly energyPerAtom: number;
}

export interface Hull {
  readonly elements: readonly string[];
  /** One for each element. */
  readonly references: readonly HullReference[];
  readonly entries: readonly HullEntry[];
  readonly warnings: readonly ComparisonWarning[];
}

type Point = Phase & Ingredient;

/** In Ha for an atom: more than rounding leaves, and less than any calculation resolves. */
const ON_HULL = 1e-9;

function labelOf(phase: Phase): HullPhase {
  return { runId: phase.run.id, name: phase.run.name, formula: reducedFormulaOf(phase) };
}

/** Taken from the lowest up, each is tested against few. A second pass drops those that a later one undercuts. */
function compoundsOnHull(points: readonly Point[], pure: readonly Point[]): Point[] {
  const reaches = (point: Point, others: readonly Point[]): boolean =>
    point.formation <= lowestMixture(point.fractions, others, pure).energy + ON_HULL;
  const kept: Point[] = [];
  const candidates = lowestPhases(points).filter(({ formation }) => formation < 0);
  for (const point of candidates.sort((a, b) => a.formation - b.formation)) if (reaches(point, kept)) kept.push(point);
  return kept.filter((point) => reaches(point, kept));
}

/** `system` keeps only the runs that are made of those elements, and gives their order. */
export function convexHull(runs: readonly ComparedRun[], system?: readonly string[] | null): Hull {
  const { phases: all, warnings } = phasesOf(runs);
  const elements = system
    ? [...new Set(system.map((symbol) => requireElement(symbol).symbol))]
    : [...new Set(all.flatMap(({ formula }) => formula.elements))].sort();
  if (elements.length === 0) throw badInput(`A hull needs runs with energies.${reasonsOf(warnings)}`);
  const phases = all.filter(({ formula }) => formula.elements.every((symbol) => elements.includes(symbol)));
  const lowest = new Map(lowestPhases(phases).map((phase) => [reducedFormulaOf(phase), phase]));
  const missing = elements.filter((symbol) => !lowest.has(symbol));
  if (missing.length > 0) {
    throw badInput(
      `Formation energies need a run of each pure element, and there is none of ${missing.join(', ')}. Add such runs, or name the other elements with \`system\`.${reasonsOf(warnings)}`,
    );
  }

  const references = elements.map((symbol) => lowest.get(symbol)!);
  const pointOf = (phase: Phase): Point => {
    const fractions = elements.map((symbol) => (phase.formula.counts.get(symbol) ?? 0) / phase.formula.atomCount);
    const ofElements = fractions.reduce((sum, share, at) => sum + share * energyPerAtomOf(references[at]), 0);
    return { ...phase, fractions, formation: energyPerAtomOf(phase) - ofElements };
  };
  const [points, pure] = [phases.map(pointOf), references.map(pointOf)];
  const compounds = compoundsOnHull(points, pure);
  const entries = points.map((point): HullEntry => {
    const { energy, parts } = lowestMixture(point.fractions, compounds, pure);
    const stable = point.formation - energy <= ON_HULL;
    return {
      ...labelOf(point),
      fractions: point.fractions,
      formationEnergyPerAtom: point.formation,
      energyAboveHull: stable ? 0 : point.formation - energy,
      stable,
      decomposition: stable ? [] : parts.map(([part, fraction]) => ({ ...labelOf(part), fraction })),
    };
  });
  return {
    elements,
    references: references.map((phase) => ({ ...labelOf(phase), energyPerAtom: energyPerAtomOf(phase) })),
    entries,
    warnings: [...warnings, ...comparabilityWarnings(phases.map(({ run }) => run))],
  };
}
