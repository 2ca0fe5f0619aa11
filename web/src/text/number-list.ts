const MAX_NUMBERS = 100_000;

/** For an input's `pattern`: what `parseNumberList` reads. */
export const NUMBER_LIST = String.raw`\s*\d+(-\d+)?([,\s]+\d+(-\d+)?)*\s*`;

/** Reads `1-4, 7`. Undefined for anything else. */
export function parseNumberList(text = ''): number[] | undefined {
  if (!new RegExp(`^${NUMBER_LIST}$`).test(text)) return undefined;
  const spans = [...text.matchAll(/(\d+)(?:-(\d+))?/g)].map(([, from, to = from]) => ({
    first: Math.min(Number(from), Number(to)),
    length: Math.abs(Number(to) - Number(from)) + 1,
  }));
  if (spans.reduce((sum, { length }) => sum + length, 0) > MAX_NUMBERS) return undefined;
  return spans.flatMap(({ first, length }) => Array.from({ length }, (_, at) => first + at));
}
