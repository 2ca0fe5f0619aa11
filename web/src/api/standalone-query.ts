import {
  Kind,
  print,
  valueFromASTUntyped,
  visit,
  type ASTNode,
  type SelectionNode,
  type TypeNode,
  type ValueNode,
} from 'graphql';
import { ENUMS, INPUT_FIELDS } from '../../generated/schema.js';
import type { Request } from './client.js';

function nameOf(type: TypeNode): string {
  return type.kind === Kind.NAMED_TYPE ? type.name.value : nameOf(type.type);
}

function literalOf(value: unknown, type: string): ValueNode {
  if (Array.isArray(value)) return { kind: Kind.LIST, values: value.map((each) => literalOf(each, type)) };
  if (typeof value === 'string')
    return ENUMS.includes(type) ? { kind: Kind.ENUM, value } : { kind: Kind.STRING, value };
  if (typeof value === 'number') return { kind: Kind.FLOAT, value: String(value) };
  if (typeof value === 'boolean') return { kind: Kind.BOOLEAN, value };
  if (value == null) return { kind: Kind.NULL };
  const fields = Object.entries(value).filter(([, each]) => each !== undefined);
  return {
    kind: Kind.OBJECT,
    fields: fields.map(([name, each]) => ({
      kind: Kind.OBJECT_FIELD,
      name: { kind: Kind.NAME, value: name },
      value: literalOf(each, INPUT_FIELDS[type][name]),
    })),
  };
}

function unlessSkipped(selection: SelectionNode): SelectionNode | null {
  const [directive] = selection.directives ?? [];
  const condition = directive?.arguments?.[0].value;
  if (condition?.kind !== Kind.BOOLEAN) return selection;
  return condition.value === (directive.name.value === 'include') ? { ...selection, directives: [] } : null;
}

/** The query with its variables written in, and without the fields that it skips, so that it runs as it stands. */
export function standaloneQuery({ document, variables }: Request): string {
  const values = new Map(Object.entries(variables));
  const types = new Map<string, string>();
  const unlessUnset = ({ value }: { value: ASTNode }): null | undefined =>
    value.kind === Kind.VARIABLE && values.get(value.name.value) === undefined ? null : undefined;
  return print(
    visit(document, {
      VariableDefinition({ variable, type, defaultValue }) {
        if (defaultValue && values.get(variable.name.value) === undefined)
          values.set(variable.name.value, valueFromASTUntyped(defaultValue));
        types.set(variable.name.value, nameOf(type));
        return null;
      },
      Argument: unlessUnset,
      ObjectField: unlessUnset,
      Variable: ({ name }) => literalOf(values.get(name.value), types.get(name.value)!),
      Field: { leave: unlessSkipped },
      FragmentSpread: { leave: unlessSkipped },
    }),
  );
}
