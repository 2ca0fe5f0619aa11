import type { KPoint, KPoints, Segment } from '../../domain/spectra/k-points.js';
import { ANGSTROM_PER_BOHR } from '../../domain/units.js';
import { builder } from '../builder.js';

export const KPointType = builder.objectRef<KPoint>('KPoint').implement({
  description: 'A point in the Brillouin zone of the cell that was calculated.',
  fields: (t) => ({
    index: t.exposeInt('index', { description: 'From 1.' }),
    fractional: t.exposeFloatList('fractional', { nullable: true, description: 'In the reciprocal vectors.' }),
    cartesian: t.floatList({
      nullable: true,
      description: 'In 1/Å, with the factor 2π.',
      resolve: ({ cartesian }) => cartesian?.map((value) => value / ANGSTROM_PER_BOHR),
    }),
    weight: t.exposeFloat('weight', { nullable: true, description: 'They sum to 1. BandStructure.dat has none.' }),
    distance: t.float({
      nullable: true,
      description: 'Along the path in 1/Å, with the factor 2π; a break adds nothing. Null on a mesh.',
      resolve: ({ distance }) => (distance === null ? null : distance / ANGSTROM_PER_BOHR),
    }),
    place: t.exposeString('place', { description: 'For people: like `Γ`, `0.85 of Γ→X` or `(0.25, 0, 0)`.' }),
    label: t.exposeString('label', { nullable: true, description: 'Γ, X, M … where the lattice makes it certain.' }),
  }),
});

export const KSegmentType = builder.objectRef<Segment & { kPoints: KPoints }>('KSegment').implement({
  description: 'A straight stretch of a path.',
  fields: (t) => ({
    from: t.field({
      type: KPointType,
      description: 'Its first point.',
      resolve: ({ kPoints, first }) => kPoints.all[first],
    }),
    to: t.field({
      type: KPointType,
      description: 'Its last point.',
      resolve: ({ kPoints, last }) => kPoints.all[last],
    }),
    startsAtBreak: t.exposeBoolean('startsAtBreak', {
      description: 'Whether it starts somewhere else than the one before ends.',
    }),
  }),
});
