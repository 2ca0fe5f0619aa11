import { fromUnit } from '../../../domain/units.js';
import type { LineHandler, LineHandlers, LogContext } from './context.js';
import { forceScale, lastColumns } from './fields.js';
import { addStep } from './steps.js';

type Row = (number | null)[];

const WIDTH = 15;
const FORCE_ROW = /^\s*(?:force:)?\s*[\d*]+[\s\d*.-]/;
const NUMBERS_ONLY = /^(?:[\s\d.*+-]|NaN|Inf(?:inity)?)+$/;

function addForce(context: LogContext, text: string): void {
  const row = lastColumns(text, 3, WIDTH);
  const { values } = (context.forceTable ??= { scale: NaN, values: [] });
  if (row.includes(null)) context.reportLost(`The force on atom ${values.length / 3 + 1}`);
  for (const value of row) values.push(value ?? NaN);
}

export const readForceTable: LineHandler = (context, rest) => {
  context.forceTable = { scale: forceScale(rest) ?? NaN, values: [] };
  for (let text = context.nextLine(); text !== null; text = context.nextLine()) {
    if (FORCE_ROW.test(text)) addForce(context, text);
    else if (text.trim() && !/Atom\s+X/.test(text)) return context.scanner.unreadLine();
  }
};

/** Closes a set of forces. The blocks of print level 3 may come with no heading, and then take this line's unit. */
const readMaximumForce: LineHandler = (context, rest) => {
  const state = context.state.hasForces ? context.newState() : context.state;
  const scale = forceScale(rest);
  const value = context.number(/^\s*([^\s(]+)/.exec(rest)?.[1], 'The maximum force');
  const table = context.forceTable;
  const tableScale = table?.scale || scale;
  state.hasForces = true;
  state.maxForce = value === null || scale === null ? null : value * scale;
  if (table?.values.length && tableScale) state.forces = Float64Array.from(table.values, (force) => force * tableScale);
  context.forceTable = null;
  context.noteResult();
  if (context.everyForceIsAStep) addStep(context, { move: 'OTHER' });
};

/** Null where the log ends inside it. Only the next line shows whether the first row is the diagonal or the top row. */
function readTensor(context: LogContext, first: Row): Row[] | null {
  const second = context.nextLine();
  if (second === null) return null;
  if (!second.trim() || !NUMBERS_ONLY.test(second)) {
    context.scanner.unreadLine();
    return first.map((value, row) => first.map((_, column) => (row === column ? value : null)));
  }
  const third = context.nextLine();
  if (third === null) return null;
  const rows = [first, lastColumns(second, 3, WIDTH), lastColumns(third, 3, WIDTH)];
  if (rows[1].includes(null) || rows[2].includes(null)) context.reportLost('A component of the stress');
  return rows;
}

/** Version 1.0 prints the stress times the volume, in Ha whatever unit it names. */
const readStress: LineHandler = (context, rest) => {
  const unit = /\s(GPa|Ha|Ry|eV)\s*$/.exec(rest);
  const first = lastColumns(unit ? rest.slice(0, unit.index) : '', 3, WIDTH);
  if (first.includes(null)) context.reportLost('A component of the stress');
  const tensor = readTensor(context, first);
  if (!tensor?.flat().some((value) => value !== null)) return;
  if (unit?.[1] !== 'GPa') context.virial = tensor;
  else if (context.log.lastResult) {
    context.log.lastResult.stress = tensor.map((row) => row.map((value) => fromUnit(value, 'GPA')));
  }
};

/** The pressure is minus the stress, so it gives the volume, which a changing cell prints nowhere else. */
const readPressure: LineHandler = (context, rest) => {
  const { virial, log } = context;
  context.virial = null;
  if (!virial || !log.lastResult) return;
  const pressures = lastColumns(rest.replace(/GPa\s*$/, ''), 3, WIDTH).map((value) => fromUnit(value, 'GPA'));
  const sizes = pressures.map((pressure, axis) => (pressure === null ? 0 : Math.abs(virial[axis][axis] ?? 0)));
  const axis = sizes.indexOf(Math.max(...sizes));
  const inverseVolume = sizes[axis] > 0 ? -pressures[axis]! / virial[axis][axis]! : null;
  log.lastResult.stress = virial.map((row, i) =>
    row.map((value, j) => {
      if (i === j && pressures[i] !== null) return 0 - pressures[i];
      return value === null || inverseVolume === null ? null : value * inverseVolume;
    }),
  );
};

export const FORCE_HANDLERS: LineHandlers = {
  'Forces on atoms': readForceTable,
  'Force Total': (context, rest) => addForce(context, rest.replace(/^\s*:/, '')),
  'Maximum force :': readMaximumForce,
  'Total stress:': readStress,
  'Total pressure:': readPressure,
};
