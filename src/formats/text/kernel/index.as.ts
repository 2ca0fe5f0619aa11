export { linesRead, itemsRead, readAtomRows, readNumberLines } from './lines.as';
