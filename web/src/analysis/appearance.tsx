// How a card's figure looks. Each value is kept in the address as `ANALYSIS.OPTION`, so the figure's files follow it.
import { useLayoutEffect, useState } from 'preact/hooks';
import type { FigureSpec } from '../../../src/figures/spec.js';
import { graphql } from '../api/graphql.js';
import { useQuery } from '../api/use-query.js';
import { useParams } from '../state/location.js';
import type { PlotActions } from '../ui/plot-pointer.js';
import { OPTION } from './analyses.js';
import { OptionField, REPEATS } from './option-fields.js';

const FIGURE_OPTIONS = graphql(
  `
    query FigureOptions {
      figureOptions {
        ...Control
      }
    }
  `,
  [OPTION],
);

const RANGES = ['xRange', 'yRange'];
/** These are repeatable, and may make no sense for the figure of other options. */
const OF_CONTENT = [...RANGES, 'hide'];
/** A form cannot give an empty text. */
const NO_TITLE = '-';

export interface Appearance extends PlotActions {
  readonly values: { name: string; value: string }[];
  readonly isZoomed: boolean;
  /** Returns to the usual appearance. */
  clear(): void;
}

/** `content` stands for the options of the analysis. When it changes, the zoom ends and all curves come back. */
export function useAppearance(analysis: string, content: string): Appearance {
  const params = useParams();
  const prefix = `${analysis}.`;
  const set = (changes: Record<string, string | null>) =>
    params.set(Object.fromEntries(Object.entries(changes).map(([name, value]) => [prefix + name, value])));
  const unset = (names: readonly string[]) => set(Object.fromEntries(names.map((name) => [name, null])));
  const [settled, setSettled] = useState(content);
  useLayoutEffect(() => {
    if (settled === content) return;
    unset(OF_CONTENT);
    setSettled(content);
  }, [content]);

  const names = params.names().flatMap((name) => (name.startsWith(prefix) ? [name.slice(prefix.length)] : []));
  const textsOf = (name: string): string[] => {
    const text = params.text(prefix + name) ?? '';
    const texts = !OF_CONTENT.includes(name) ? [text] : settled === content ? text.split(REPEATS) : [];
    return texts.map((each) => each.trim()).filter(Boolean);
  };
  return {
    values: names.flatMap((name) =>
      textsOf(name).map((value) => ({ name, value: name === 'title' && value === NO_TITLE ? '' : value })),
    ),
    isZoomed: RANGES.some((name) => textsOf(name).length > 0),
    clear: () => unset(names),
    zoom(to) {
      if (!to) return unset(RANGES);
      const kept = [...new Set(textsOf('panels').flatMap((text) => text.split(',').flatMap(numbersIn)))];
      const head = to.panel === 0 ? '' : `${kept[to.panel] ?? to.panel + 1}:`;
      const changes = [to.x, to.y].flatMap((range, side) => {
        const others = textsOf(RANGES[side]).filter((text) => (/^\d+:/.exec(text)?.[0] ?? '') !== head);
        return range ? [[RANGES[side], [...others, head + range.join()].join(REPEATS)]] : [];
      });
      set(Object.fromEntries(changes));
    },
    toggle(curve) {
      const [hidden, label] = [textsOf('hide'), curve.trim()];
      set({
        hide: (hidden.includes(label) ? hidden.filter((each) => each !== label) : [...hidden, label]).join(REPEATS),
      });
    },
  };
}

/** Of `3` or `5-8`. */
function numbersIn(word: string): number[] {
  const [first, last = first] = word.split('-').map(Number);
  return Array.from({ length: last - first + 1 }, (_, at) => first + at);
}

function suits(name: string, { panels, layers }: FigureSpec): boolean {
  if (name === 'panels') return panels.length > 1 || layers !== undefined;
  if (/^colour[MR]/.test(name)) return panels.some(({ colour }) => colour);
  if (name.startsWith('contour')) return panels.some((panel) => panel.type === 'map' || panel.samples);
  return !['colours', 'hide', 'legend'].includes(name) || panels.some(({ type }) => type === 'lines');
}

/** The controls that suit the figure, and those that are in use. */
export function AppearanceFields({
  analysis,
  appearance,
  spec,
}: {
  analysis: string;
  appearance: Appearance;
  spec?: FigureSpec | null;
}) {
  const options = useQuery(FIGURE_OPTIONS, {}).data?.figureOptions;
  const shown = options?.filter(
    ({ name }) => !spec || suits(name, spec) || appearance.values.some((each) => each.name === name),
  );
  return (
    <div class="controls" role="group" aria-label="Appearance" aria-busy={!options}>
      {shown?.map((option) => (
        <OptionField
          key={option.name}
          option={{
            ...option,
            name: `${analysis}.${option.name}`,
            ...(option.name === 'title' && {
              placeholder: `${NO_TITLE} for none`,
              help: "In place of the figure's own.",
            }),
            ...(option.placeholder === 'length' && { placeholder: 'like 85mm' }),
          }}
        />
      ))}
      {appearance.values.length > 0 && (
        <button class="quiet" onClick={() => appearance.clear()}>
          Reset appearance
        </button>
      )}
    </div>
  );
}
