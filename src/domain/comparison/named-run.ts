import { badInput } from '../errors.js';
import type { ComparedRun } from './compared-run.js';
import { namesOf } from './warning.js';

/** One of the runs, by its id, its name, or a path that ends as its name does. `parameter` is for the message. */
export function namedRun(runs: readonly ComparedRun[], text: string, parameter: string): ComparedRun {
  const path = text.replace(/\/+$/, '');
  const exact = runs.find(({ id, name }) => id === text || name === path);
  const found = exact ? [exact] : runs.filter(({ name }) => name.endsWith(`/${path}`) || path.endsWith(`/${name}`));
  if (found.length === 1) return found[0];
  if (found.length > 1) throw badInput(`\`${parameter}\`: "${text}" could be any of ${namesOf(found)}.`);
  throw badInput(`\`${parameter}\`: "${text}" is not among the runs that can be used, which are ${namesOf(runs)}.`);
}
