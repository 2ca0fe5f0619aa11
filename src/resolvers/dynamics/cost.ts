// What an analysis is charged: only the records of its window, however long the trajectory.

import type { StepTable, Window } from '../../domain/dynamics/step-table.js';
import type { Trajectory } from '../../domain/dynamics/trajectory.js';
import type { OperationContext } from '../recipes/operation.js';

export function spendOnRecords(context: OperationContext, table?: StepTable | null, window?: Window | null): void {
  if (table) context.spend(table.countIn(window));
}

export function spendOnFrames(context: OperationContext, { frames }: Trajectory, window?: Window | null): void {
  if (frames) context.spend(frames.atomCount * frames.table.countIn(window));
}
