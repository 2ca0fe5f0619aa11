/** An ion file with one s and one p function of three points each. */
export function ionText(symbol: string, atomicNumber: number, valence: number, date = '2024/01/01'): string {
  return `<preamble>
  Date generated        : ${date}
</preamble>
${symbol}                     # Element symbol
${symbol}                     # Label
 ${atomicNumber}.00                    # Atomic number
      ${valence}.0000000000                    # Valence charge
     28.0900000000                    # Mass
      0.0000000000                    # Self energy
   1   2                    # Lmax for basis, no of orbitals
   0   0                    # Lmax for projectors, no of proj
# PAOs:_______________
  1  3  1  0  2.000000  #orbital l, n, z, is_polarized, population
   3   3.5   7.0
    0.0    0.50
    3.5    0.25
    7.0    0.00
  0  3  1  0  1.500000  #orbital l, n, z, is_polarized, population
   3   3.0   6.0
    0.0    0.80
    3.0    0.40
    6.0    0.00
# KBs:_______________
`;
}

export const BANNER = '                Concurrent Order N QUantum Electronic STructure             \n';
export const END = '\n    Total run time was:              20.718 seconds\n';
