import SchemaBuilder from '@pothos/core';
import type { RequestContext } from '../resolvers/context.js';

export interface SchemaTypes {
  Context: { readonly conquest: RequestContext };
  DefaultFieldNullability: false;
}

export const builder = new SchemaBuilder<SchemaTypes>({ defaultFieldNullability: false });

export type BuilderTypes = typeof builder.$inferSchemaTypes;

builder.queryType({
  description:
    'Values are in Å, eV, eV/Å, GPa, fs and degrees unless a `unit` argument says otherwise; it applies to the ' +
    "field's arguments and to its result. Atoms, species and orbitals count from 1. What a run does not have is null.",
});
