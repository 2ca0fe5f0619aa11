export { linesRead, itemsRead, readAtomRows, readFrameRows, readNumberColumn, readNumberLines } from './lines.as';
