export const GRID_FORMATS = ['CUBE', 'XSF', 'NPY'] as const;
export type GridFormat = (typeof GRID_FORMATS)[number];

/** The format that a word or a file's ending names, in any case; null for any other. */
export function gridFormatNamed(name: string): GridFormat | null {
  const word = name.slice(name.lastIndexOf('.') + 1).toUpperCase();
  return word === 'CUB' ? 'CUBE' : (GRID_FORMATS.find((format) => format === word) ?? null);
}
