import { counted } from '../text/format.js';

export function gapName(kPointCount: number | null | undefined): string {
  return kPointCount ? `Gap on ${counted(kPointCount, 'k-point')}` : 'Gap';
}
