// Writes what the dashboard knows of schema.graphql: types for its queries, and the shapes of the inputs.
import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { join } from 'node:path';
import { root, whenChanged } from './shell.mjs';

const generated = 'web/generated';
const [sdl, script] = ['schema.graphql', 'scripts/generate-web-schema.mjs'].map((path) =>
  readFileSync(join(root, path), 'utf8'),
);

whenChanged(`${generated}/.schema`, sdl + script, () => {
  const graphql = createRequire(import.meta.url)('graphql');
  const schema = graphql.buildSchema(sdl);
  const types = Object.values(schema.getTypeMap());
  const fieldTypes = (type) =>
    Object.fromEntries(
      Object.values(type.getFields()).map((each) => [each.name, graphql.getNamedType(each.type).name]),
    );
  const inputs = Object.fromEntries(
    types.filter(graphql.isInputObjectType).map((type) => [type.name, fieldTypes(type)]),
  );
  const enums = types.filter(graphql.isEnumType).map(({ name }) => name);
  mkdirSync(join(root, generated), { recursive: true });
  writeFileSync(
    join(root, generated, 'schema.ts'),
    `export type Introspection = ${JSON.stringify(graphql.introspectionFromSchema(schema, { descriptions: false }))};
export const INPUT_FIELDS: Record<string, Record<string, string>> = ${JSON.stringify(inputs)};
export const ENUMS: string[] = ${JSON.stringify(enums)};
`,
  );
});
