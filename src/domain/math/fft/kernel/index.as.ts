export { pairRows, scaleRows, splitColumns, transpose } from './matrices.as';
export { radix2, radix3, radix4, radix5, radix6, radix8, radixOdd } from './passes.as';
