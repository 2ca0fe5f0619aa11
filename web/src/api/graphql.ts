import { initGraphQLTada } from 'gql.tada';
import type { Introspection } from '../../generated/schema.js';

/** Parses a document, and gives it the types of its variables and its result. */
export const graphql = initGraphQLTada<{
  introspection: Introspection;
  disableMasking: true;
  scalars: { ID: string };
}>();

export type { ResultOf, TadaDocumentNode, VariablesOf } from 'gql.tada';

/** An enum or input type of the schema. */
export type Input<Name extends Parameters<typeof graphql.scalar>[0]> = NonNullable<
  ReturnType<typeof graphql.scalar<Name>>
>;
