import type { Stress } from '../../domain/structure/structure.js';
import { toUnit } from '../../domain/units.js';

export const STRESS_FIELD = {
  nullable: true,
  description: "3×3 in GPa, with CONQUEST's sign (negative under compression). Components not printed are null.",
} as const;

export function stressInGpa(stress: Stress | null): (number | null)[][] | null {
  return stress && stress.map((row) => row.map((value) => toUnit(value, 'GPA')));
}
