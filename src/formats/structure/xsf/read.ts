import { momentsOfVectors } from '../../../domain/exchange/moments.js';
import { matrixOf, type Matrix } from '../../../domain/math/matrix.js';
import { scale } from '../../../domain/math/vector.js';
import { Cell } from '../../../domain/structure/cell.js';
import { Structure, type StructureData } from '../../../domain/structure/structure.js';
import type { Diagnostics } from '../../diagnostics.js';
import type { Scanner } from '../../text/scanner.js';
import type { AtomVector, StructureReadOptions } from '../codec.js';
import {
  ATOM_ROW,
  BOHR_PER_ANGSTROM,
  Column,
  cutShort,
  endsAmongAtoms,
  readAtomCount,
  readCellRows,
} from '../reading.js';
import { SpeciesList } from '../species-list.js';
import { VECTOR_COMMENTS } from './write.js';

const DIMENSIONS = ['MOLECULE', 'POLYMER', 'SLAB', 'CRYSTAL'];
const KEYWORD = /^(?:ANIMSTEPS|MOLECULE|POLYMER|SLAB|CRYSTAL|DIM-GROUP|(?:PRIM|CONV)(?:VEC|COORD)|ATOMS|BEGIN_\S*)$/i;
/** In Ha/Å, the unit of XSF's forces: 14 eV/Å, which no sound structure has. */
const LARGEST_FORCE = 0.5;
/** CONQUEST's columns, which fuse from 10,000 Å on. */
const CELL = { width: 14, decimals: 8 };

class XsfReader {
  #dimensions: number | null = null;
  #vectors: Matrix | null = null;
  #promised: number | null = null;
  #meaning: AtomVector | undefined;
  #section = '';
  readonly #said = new Set<string>();

  constructor(
    private readonly scanner: Scanner,
    private readonly diagnostics: Diagnostics,
    private readonly options: StructureReadOptions,
  ) {
    this.#meaning = options.vectors;
  }

  *frames(): Generator<Structure> {
    const { scanner } = this;
    let count = 0;
    let hasPrimitive = false;
    for (let keyword = this.#nextKeyword(); keyword; keyword = this.#nextKeyword()) {
      if (DIMENSIONS.includes(keyword)) this.#dimensions = DIMENSIONS.indexOf(keyword);
      else if (keyword === 'ANIMSTEPS') this.#promised = scanner.integer('the number of frames');
      else if (keyword === 'DIM-GROUP' && scanner.nextRow()) this.#dimensions = scanner.integer('the dimension');
      else if (keyword === 'PRIMVEC') this.#vectors = readCellRows(scanner, CELL);
      // After PRIMCOORD, ATOMS lists the same crystal again, as XCrySDen last drew it.
      else if (keyword === 'PRIMCOORD' || (keyword === 'ATOMS' && !hasPrimitive)) {
        hasPrimitive = keyword === 'PRIMCOORD';
        yield this.#readAtoms(hasPrimitive);
        count++;
      }
    }
    if (count < (this.#promised ?? 0))
      cutShort(scanner, `ANIMSTEPS promises ${this.#promised} frames, but there are ${count}`);
  }

  /** Null at the end of the file, and before the first data grid. */
  #nextKeyword(): string | null {
    const { scanner } = this;
    while (scanner.nextContentLine()) {
      if (scanner.startsWith('#')) {
        const comment = scanner.rest();
        this.#meaning ??= (['FORCES', 'SPINS'] as const).find((each) => VECTOR_COMMENTS[each] === comment);
        continue;
      }
      const word = scanner.word().toUpperCase();
      if (/^BEGIN_BLOCK|DATAGRID/.test(word)) {
        scanner.unreadLine();
        return null;
      }
      if (KEYWORD.test(word)) return (this.#section = word);
      if (!/^(?:ATOMS|CONVCOORD|BEGIN_)/.test(this.#section) && ATOM_ROW.test(scanner.text()))
        this.#warnOnce('TEXT_LEFT_OUT', 'Atoms that stand under neither PRIMCOORD nor ATOMS are not read.');
    }
    return null;
  }

  #warnOnce(code: string, message: string): void {
    if (!this.#said.has(code)) this.diagnostics.warning(code, message, this.scanner);
    this.#said.add(code);
  }

  /** The name of the atom on the next row; null if the list has ended. */
  #nextAtom(): string | null {
    const { scanner } = this;
    if (!scanner.nextRow()) return null;
    const word = scanner.word();
    if (word.length < 4 || !KEYWORD.test(word)) return word;
    scanner.unreadLine();
    return null;
  }

  #readAtoms(isCounted: boolean): Structure {
    const { scanner } = this;
    if (isCounted && !scanner.nextRow()) cutShort(scanner, 'the file ends before the number of atoms');
    const promised = isCounted ? readAtomCount(scanner) : Infinity;
    const cell = this.#cell();
    const names = new SpeciesList(scanner, this.diagnostics, this.options.species);
    const [positions, arrows] = [new Column(), new Column()];
    while (names.atomCount < promised) {
      const name = this.#nextAtom();
      if (name === null) break;
      names.add(name);
      positions.readPosition(scanner, BOHR_PER_ANGSTROM);
      if (!scanner.hasField() || scanner.startsWith('#')) continue;
      const vector: number[] = [];
      while (vector.length < 3 && scanner.hasNumber()) vector.push(scanner.finite("a component of the atom's vector"));
      if (vector.length < 3 || (scanner.hasField() && !scanner.startsWith('#')))
        this.#warnOnce('COLUMNS_LEFT_OUT', 'After a position, only a vector of three numbers is read.');
      if (vector.length < 3) continue;
      while (arrows.length < positions.length - 3) arrows.push(NaN);
      for (const value of vector) arrows.push(value);
    }
    if (isCounted && names.atomCount < promised) endsAmongAtoms(scanner, promised, names.atomCount);
    if (names.atomCount === 0) scanner.fail('no atom follows ATOMS.');
    if (isCounted) this.#refuseExtraAtom(promised);
    while (arrows.length > 0 && arrows.length < positions.length) arrows.push(NaN);
    return new Structure({
      cell,
      ...names.finish({ cutLabels: this.options.cutLabels }),
      positions: positions.finish(),
      ...this.#interpret(arrows.finish()),
    });
  }

  #refuseExtraAtom(promised: number): void {
    const { scanner } = this;
    if (!scanner.nextRow()) return;
    if (ATOM_ROW.test(scanner.text())) {
      scanner.fail(`more atoms follow the ${promised} that PRIMCOORD promises. Correct that count.`);
    }
    scanner.unreadLine();
  }

  #cell(): Cell | null {
    const vectors = this.#vectors;
    const dimensions = this.#dimensions ?? (vectors ? 3 : 0);
    if (!vectors) return dimensions > 0 ? this.scanner.fail('no PRIMVEC gives the cell before these atoms.') : null;
    const scaled = matrixOf((row) => scale(vectors[row], BOHR_PER_ANGSTROM));
    return new Cell(scaled, [dimensions > 0, dimensions > 1, dimensions > 2]);
  }

  #interpret(arrows: Float64Array): Partial<StructureData> {
    if (arrows.length === 0) return {};
    const meaning = (this.#meaning ??= this.#guessMeaning(arrows));
    if (meaning === 'NONE') return {};
    if (arrows.includes(NaN)) {
      this.diagnostics.warning(
        'LOST_VALUE',
        'Some of the atoms above have no vector, though others have.',
        this.scanner,
      );
    }
    return meaning === 'SPINS'
      ? momentsOfVectors(arrows)
      : { forces: arrows.map((value) => value / BOHR_PER_ANGSTROM) };
  }

  /** The format defines the vectors as forces, but spin moments are often put there to be drawn. */
  #guessMeaning(arrows: Float64Array): AtomVector {
    const place = { file: this.scanner.file };
    const isAlongZ = arrows.every((value, at) => at % 3 === 2 || !value);
    const isLarge = arrows.some((value) => Math.abs(value) > LARGEST_FORCE);
    if (isAlongZ && isLarge) {
      const message =
        'The vectors all lie along z and are too long for forces in Ha/Å, so they are read as spin moments in μB.';
      this.diagnostics.warning('ASSUMED_VECTORS', message, place);
      return 'SPINS';
    }
    const message =
      'The vectors are read as forces in Ha/Å, as XSF defines them. Some programs put eV/Å, spins or displacements there.';
    this.diagnostics[isAlongZ || isLarge ? 'warning' : 'info']('ASSUMED_VECTORS', message, place);
    return 'FORCES';
  }
}

/**
 * The frames of an XSF file, from the scanner's next line on; none if it has no atoms. When they have all been
 * taken, the scanner's next line is the one that opens the first data grid, if there is one.
 */
export function xsfFrames(
  scanner: Scanner,
  diagnostics: Diagnostics,
  options: StructureReadOptions = {},
): Generator<Structure> {
  return new XsfReader(scanner, diagnostics, options).frames();
}
