import { InvalidArgumentError, type Command } from 'commander';
import { badInput } from '../../domain/errors.js';
import { addGridConvertOptions, convertGrid, isGridConversion, type GridConvertFlags } from '../grid/convert-grid.js';
import type { ConvertFlags } from '../exchange/convert-structure.js';
import { addStructureOptions, FORMS, UNITS, VECTORS } from '../exchange/options.js';
import { choiceOption, speciesOption, wholeNumber } from '../options.js';

const EXAMPLES = `
Structures: conquest (.dat, .coords, .in), poscar (.vasp, POSCAR), xyz, extxyz, xsf, castep-cell (.cell), cif, vesta.
Grids: cube, xsf, npy.

Examples:
  conquestdb convert coords.dat si.cif --species 1=Si --units bohr --form fractional
  conquestdb convert mno.vesta coords.dat --species 1=Mn,2=Mn,3=O --supercell 2,2,1`;

const GRID_FLAGS = ['grid', 'repeats', 'stride'];
const COMMON_FLAGS = ['format', 'species', 'supercell'];

/** An option that would be ignored is a wrong call. */
function refuseFlagsOfOtherKind(command: Command, isGrid: boolean): void {
  const stray = command.options.find((option) => {
    const name = option.attributeName();
    return name in command.opts() && !COMMON_FLAGS.includes(name) && GRID_FLAGS.includes(name) !== isGrid;
  });
  if (stray)
    throw badInput(`${stray.long} does not apply to a ${isGrid ? 'grid' : 'structure'}, which OUT is to hold.`);
}

function parseCell(text: string): number[] {
  const numbers = text
    .trim()
    .split(/[\s,]+/)
    .map(Number);
  if (numbers.every(Number.isFinite) && [3, 6, 9].includes(numbers.length)) return numbers;
  throw new InvalidArgumentError('Give three lengths, those and three angles, or the nine components of a, b and c.');
}

export function registerConvert(program: Command): void {
  const command = program
    .command('convert')
    .description('convert one structure or grid file to another format, with no database')
    .argument('<in>', 'the file to read; its content, or else its name, gives the format')
    .argument('<out>', 'the file to write; its name gives the format, and - is standard output')
    .option('--format <format>', 'the format of OUT, if its name does not give the format', (text) =>
      text.toLowerCase(),
    )
    .option('--input-format <format>', 'the format of IN', (text) => text.toLowerCase())
    .addOption(speciesOption());
  addStructureOptions(command, 'the CONQUEST file (IN, if both are)')
    .addOption(choiceOption('--output-units <unit>', 'of a CONQUEST file OUT', UNITS))
    .addOption(choiceOption('--output-form <form>', 'of a CONQUEST file OUT', FORMS))
    .addOption(choiceOption('--input-vectors <what>', 'what the vectors of an XSF or VESTA file IN are', VECTORS))
    .option('--frame <number>', 'only this frame, from 1', wholeNumber(1, 1e9))
    .option('--phase <number>', 'this phase of a VESTA file or CIF, from 1', wholeNumber(1, 1e9))
    .option('--cell <numbers>', 'a new cell around the atoms, in Å: 10,10,15', parseCell)
    .addHelpText('after', EXAMPLES);
  addGridConvertOptions(command).action(
    async (input: string, output: string, flags: ConvertFlags & GridConvertFlags) => {
      const isGrid = isGridConversion(input, output, flags);
      refuseFlagsOfOtherKind(command, isGrid);
      if (isGrid) return convertGrid(input, output, { repeats: flags.supercell, ...flags });
      const { convertStructure } = await import('../exchange/convert-structure.js');
      await convertStructure(input, output, flags);
    },
  );
}
