import { basename } from 'node:path';
import { TRAJECTORY_KIND, type Trajectory } from '../../domain/dynamics/trajectory.js';
import type { FigureSpec } from '../../figures/spec.js';
import type { StoredRun } from '../../store/runs/stored-run.js';
import type { RequestContext } from '../context.js';
import { Figure } from '../files/figure.js';
import { runRecipe } from '../recipes/operation.js';
import type { Recipe } from '../recipes/recipe.js';
import { storedTrajectory } from './stored.js';

/** A run's trajectory as a request holds it. */
export class TrajectoryHandle {
  private constructor(
    /** Of the run. */
    readonly name: string,
    readonly recipe: Recipe<Trajectory>,
    readonly trajectory: Trajectory,
  ) {}

  /** It throws where the run has none. */
  static async of(context: RequestContext, run: StoredRun): Promise<TrajectoryHandle> {
    const recipe = storedTrajectory([runRecipe(run.id)], null);
    return new TrajectoryHandle(run.name, recipe, await context.evaluate(recipe));
  }

  static async ifAny(context: RequestContext, run: StoredRun): Promise<TrajectoryHandle | null> {
    const names = await (await context.reader(run.id)).datasetNames(TRAJECTORY_KIND);
    return names.length > 0 ? TrajectoryHandle.of(context, run) : null;
  }

  get stem(): string {
    return basename(this.name);
  }

  /** Named after the run. */
  figure(what: string, recipe: Recipe<FigureSpec>, notes = this.trajectory.clock.notes): Figure {
    return new Figure(`${this.stem}-${what}`, recipe, notes);
  }
}

/** The numbers of an analysis, with their figure. */
export type Drawn<T> = T & { readonly figure: Figure };
