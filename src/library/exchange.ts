export { splitBySpin, withSpeciesMap } from '../domain/exchange/spin-species.js';
export {
  STRUCTURE_FORMATS,
  type AtomVector,
  type StructureFormat,
  type StructureWriteOptions,
} from '../formats/structure/codec.js';
export { readStructure, readStructureFrames, type ReadStructureOptions } from '../formats/structure/read.js';
export {
  formatOfFile as structureFormatOfFile,
  formatOfName as structureFormatOfName,
} from '../formats/structure/registry.js';
export { structureNotes, writeStructure } from '../formats/structure/write.js';
