// What the server tells of itself.

import { PREFIX, PROPERTIES, type Property, type PropertyType } from './properties.js';

export const API_VERSION = '1.2.0';
export const PROVIDER = {
  name: 'conquestdb',
  description: 'Structures and results of CONQUEST calculations.',
  prefix: PREFIX,
};

const SCHEMAS = 'https://schemas.optimade.org';
const JSON_TYPES = { string: 'string', timestamp: 'string', integer: 'integer', float: 'number', dictionary: 'object' };

function unitSymbolOf(unit: string): string {
  return unit === 'Å'
    ? 'angstrom'
    : unit
        .replaceAll('Å', 'angstrom')
        .replace('μ', 'mu')
        .replace('³', '^3')
        .replace('²', '^2')
        .replace(/\/([a-z]+)(?:\^(\d))?/i, (_, name: string, power = '1') => `*${name}^-${power}`);
}

function typeOf(type: PropertyType, unit: string | undefined): object {
  if (typeof type === 'object')
    return {
      'x-optimade-type': 'list',
      'x-optimade-unit': 'inapplicable',
      type: ['array', 'null'],
      items: typeOf(type.list, unit),
    };
  const isNumber = type === 'float' || type === 'integer';
  return {
    'x-optimade-type': type,
    'x-optimade-unit': unit ? unitSymbolOf(unit) : isNumber ? 'dimensionless' : 'inapplicable',
    type: [JSON_TYPES[type], 'null'],
    ...(type === 'timestamp' && { format: 'date-time' }),
    ...(type === 'dictionary' && { properties: {} }),
  };
}

function definitionOf(name: string, { type, description, unit, sql, ofFormula }: Property, base: string): object {
  return {
    $id: name.startsWith('_')
      ? `${base}/info/structures#${name}`
      : `${SCHEMAS}/defs/v1.2/properties/optimade/structures/${name}`,
    $schema: `${SCHEMAS}/meta/v1.2/optimade/property_definition`,
    title: name,
    description: unit ? `${description} In ${unit}.` : description,
    'x-optimade-definition': { format: '1.2', kind: 'property', name, label: `${name}_structures` },
    'x-optimade-implementation': {
      sortable: sql !== undefined,
      'query-support': sql || ofFormula ? 'all mandatory' : 'none',
    },
    sortable: sql !== undefined,
    ...typeOf(type, unit),
  };
}

/** `base` is the versioned base URL. */
export function baseInfo(base: string): object {
  const attributes = {
    api_version: API_VERSION,
    available_api_versions: [{ url: base, version: API_VERSION }],
    formats: ['json'],
    entry_types_by_format: { json: ['structures'] },
    available_endpoints: ['info', 'links', 'structures'],
    license: null,
    is_index: false,
  };
  return { type: 'info', id: '/', attributes };
}

export function structuresInfo(base: string): object {
  return {
    type: 'info',
    id: 'structures',
    description: 'The final structure of each run, with its results.',
    properties: Object.fromEntries(
      [...PROPERTIES].map(([name, property]) => [name, definitionOf(name, property, base)]),
    ),
    formats: ['json'],
    output_fields_by_format: { json: [...PROPERTIES.keys()] },
  };
}

/** `root` is the unversioned base URL. A server that stands alone is its own root. */
export function links(root: string): object[] {
  const { name, description } = PROVIDER;
  return [
    { type: 'links', id: PREFIX, attributes: { name, description, base_url: root, homepage: null, link_type: 'root' } },
  ];
}
