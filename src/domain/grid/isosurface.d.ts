declare module 'isosurface' {
  export function marchingCubes(
    shape: readonly number[],
    potential: (i: number, j: number, k: number) => number,
  ): { positions: [number, number, number][]; cells: [number, number, number][] };
}
