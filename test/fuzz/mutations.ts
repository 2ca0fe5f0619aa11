import fc from 'fast-check';

const ODD_WORDS = [
  'NaN',
  'Infinity',
  '*******',
  '-1',
  '0',
  '0.0',
  '1e308',
  '-1e308',
  '1e-320',
  '9999',
  '1000000000',
  '2147483648',
  '99999999999999999999',
  '1.5',
  'x',
  '""',
  '',
  '&',
  '#',
];

/** Where in a file, as a share of it. Half of the places lie near the start, where the counts are. */
const place = fc
  .tuple(fc.noBias(fc.integer({ min: 0, max: 999_999 })), fc.boolean())
  .map(([step, isEarly]) => (step / 1e6) ** (isEarly ? 6 : 1));

const mutation = fc.oneof(
  { weight: 5, arbitrary: fc.record({ kind: fc.constant('number'), at: place, word: fc.constantFrom(...ODD_WORDS) }) },
  {
    weight: 4,
    arbitrary: fc.record({
      kind: fc.constantFrom('drop line', 'repeat line', 'join lines', 'swap lines', 'cut'),
      at: place,
    }),
  },
  {
    weight: 2,
    arbitrary: fc.record({
      kind: fc.constant('byte'),
      at: place,
      word: fc.integer({ min: 0, max: 255 }).map((byte) => String.fromCharCode(byte)),
    }),
  },
);

export const mutations = fc.array(mutation, { minLength: 1, maxLength: 3 });

type Mutation = { kind: string; at: number; word?: string };

function applyOne(text: string, { kind, at, word = '' }: Mutation) {
  const offset = Math.floor(at * text.length);
  if (kind === 'cut') return text.slice(0, offset);
  if (kind === 'byte') return text.slice(0, offset) + word + text.slice(offset + 1);
  if (kind === 'number') {
    const start = text.slice(0, offset).search(/[\d.eE+-]{0,40}$/);
    return text.slice(0, start) + text.slice(start).replace(/-?\d[\d.]*([eE][+-]?\d+)?/, () => word);
  }
  const lines = text.split('\n');
  const line = Math.floor(at * lines.length);
  const [first, second = ''] = lines.slice(line, line + 2);
  const instead = {
    'drop line': [second],
    'repeat line': [first, first, second],
    'join lines': [first + second],
    'swap lines': [second, first],
  }[kind]!;
  return lines.toSpliced(line, 2, ...instead).join('\n');
}

/** Latin-1 keeps every byte, so binary files go through this too. */
export function mutate(content: string | Uint8Array, steps: Mutation[]) {
  return Buffer.from(steps.reduce(applyOne, Buffer.from(content).toString('latin1')), 'latin1');
}
