// Changes how a figure looks, and none of its numbers.

import { badInput } from '../domain/errors.js';
import type { Domain } from './draw/axes.js';
import { colourScale } from './draw/colours.js';
import { placesInPalette, seriesOf } from './draw/legend.js';
import { independentDomain, dependentDomain } from './draw/line-panel.js';
import { extentsOf } from './draw/map-panel.js';
import { scaleOfPanel } from './draw/markers.js';
import { LIGHT } from './draw/theme.js';
import { axisTitle } from './labels.js';
import type { Axis, ColourAxis, ColourMap, FigureSpec, Page, Panel, Series } from './spec.js';

/** An end that is left out stays as it is. */
export interface Limits {
  readonly min?: number | null;
  readonly max?: number | null;
}

export interface PanelRange extends Limits {
  /** From 1; the first that is drawn if left out. */
  readonly panel?: number | null;
}

export interface Appearance {
  readonly page?: Page;
  readonly title?: string | null;
  /** From 1. */
  readonly panels?: readonly number[] | null;
  readonly xRange?: readonly PanelRange[] | null;
  readonly yRange?: readonly PanelRange[] | null;
  readonly colours?: readonly string[] | null;
  readonly hide?: readonly string[] | null;
  readonly legend?: boolean | null;
  readonly colourMap?: ColourMap | null;
  readonly colourRange?: Limits | null;
  readonly contours?: number | null;
  readonly contourLevels?: readonly number[] | null;
}

const rounded = (value: number): number => Number(value.toPrecision(4));

function limited(axis: Axis, usual: Domain, { min, max }: Limits): Domain {
  const [low, high] = [min ?? usual[0], max ?? usual[1]];
  if (!(high - low > 1e-13 * Math.abs(low)) || !Number.isFinite(high - low))
    throw badInput(`The range of "${axis.label}" from ${rounded(low)} to ${rounded(high)} is empty.`);
  if (axis.log && low <= 0) throw badInput(`"${axis.label}" is logarithmic, so its range has to start above 0.`);
  return [low, high];
}

function requirePanel(panels: readonly Panel[], number: number): Panel {
  if (number > panels.length)
    throw badInput(`There is no panel ${number}: the figure has ${panels.length === 1 ? 'one' : panels.length}.`);
  return panels[number - 1];
}

/** Which of its axes runs across (`x`) or upwards (`y`). */
function keyOf(panel: Panel, direction: 'x' | 'y'): 'x' | 'y' {
  return panel.type === 'lines' && panel.upright ? (direction === 'x' ? 'y' : 'x') : direction;
}

function domainOf(panel: Panel, key: 'x' | 'y'): Domain {
  if (panel.type === 'map') return extentsOf(panel)[key === 'x' ? 0 : 1];
  const independent = panel.x.domain ?? independentDomain(panel);
  return key === 'x' ? independent : (panel.y.domain ?? dependentDomain(panel.series, panel.y, independent));
}

/** Panels that show one quantity in that direction keep one range. */
function withRange(panels: readonly Panel[], direction: 'x' | 'y', range: PanelRange, usual: number): Panel[] {
  const chosen = requirePanel(panels, range.panel ?? usual);
  const axis = chosen[keyOf(chosen, direction)];
  const domain = limited(axis, domainOf(chosen, keyOf(chosen, direction)), range);
  return panels.map((panel) => {
    const key = keyOf(panel, direction);
    if (axisTitle(panel[key]) !== axisTitle(axis)) return panel;
    const { isCropped, domain: held } = panel[key];
    if (key === 'y' && isCropped && held && (domain[0] < held[0] - 1e-6 || domain[1] > held[1] + 1e-6))
      throw badInput(
        `The figure holds only the curves from ${rounded(held[0])} to ${rounded(held[1])} ${axis.unit}. To see more, widen the analysis's own range with its min and max.`,
      );
    return { ...panel, [key]: { ...panel[key], domain } };
  });
}

function withColourScale(panels: readonly Panel[], appearance: Appearance): readonly Panel[] {
  const { colourMap, colourRange, contourLevels, contours } = appearance;
  const levels = contourLevels ?? contours;
  if (contourLevels && contours) throw badInput('Give the number of contours or their levels, not both.');
  if (!colourMap && !colourRange && !levels) return panels;
  if (!panels.some(({ colour }) => colour)) throw badInput('This figure has no colour scale.');
  if (levels && !panels.some((panel) => panel.type === 'map' || panel.samples))
    throw badInput('This figure has no map to draw contours on.');
  return panels.map((panel) => {
    const scale = panel.type === 'map' ? colourScale(panel.colour, panel.values) : scaleOfPanel(panel);
    if (!scale) return panel;
    const colour: ColourAxis = {
      ...scale.axis,
      ...(colourMap && { map: colourMap }),
      ...(levels && { contours: levels }),
      ...(colourRange && { domain: limited(scale.axis, scale.domain, colourRange) }),
    };
    return { ...panel, colour };
  });
}

function withHidden(panels: readonly Panel[], hidden: readonly string[]): Panel[] {
  const labels = new Set(panels.flatMap(seriesOf).flatMap(({ label }) => (label ? [label.trim()] : [])));
  const unknown = hidden.find((label) => !labels.has(label.trim()));
  if (unknown !== undefined)
    throw badInput(
      `There is no curve "${unknown}".${labels.size > 0 ? ` Choose from: ${[...labels].join('; ')}.` : ''}`,
    );
  const marked = (series: readonly Series[]): Series[] =>
    series.map((each) =>
      hidden.some((label) => label.trim() === each.label.trim()) ? { ...each, isHidden: true } : each,
    );
  return panels.map((panel) =>
    panel.type === 'map'
      ? panel
      : {
          ...panel,
          series: marked(panel.series),
          right: panel.right && { ...panel.right, series: marked(panel.right.series) },
        },
  );
}

/** Curves that share a colour go on sharing it. */
function paletteWith(panels: readonly Panel[], colours: readonly string[]): FigureSpec['palette'] {
  const places = panels.flatMap((panel) => {
    const series = seriesOf(panel);
    return placesInPalette(series).flatMap((place, at) =>
      series[at].isHidden || series[at].shades ? [] : (series[at].mix?.map(({ colour }) => colour) ?? [place]),
    );
  });
  const used = [...new Set(places.map((place) => place % LIGHT.palette.length))];
  if (used.length === 0) throw badInput('This figure has no curves to colour.');
  return Object.fromEntries(used.slice(0, colours.length).map((place, at) => [place, colours[at]]));
}

/** A panel that has lost the one whose vertical axis it shared draws that axis itself. */
function chosenPanels(panels: readonly Panel[], numbers: readonly number[]): Panel[] {
  return numbers.map((number, at) => {
    const panel = requirePanel(panels, number);
    return panel.type === 'lines' && numbers[at - 1] !== number - 1 ? { ...panel, sharesVertical: false } : panel;
  });
}

export function withAppearance(spec: FigureSpec, appearance: Appearance): FigureSpec {
  const { page, title, colours, hide, legend } = appearance;
  const numbers = appearance.panels && [...new Set(appearance.panels)];
  let panels = withColourScale(hide ? withHidden(spec.panels, hide) : spec.panels, appearance);
  for (const direction of ['x', 'y'] as const)
    for (const range of appearance[`${direction}Range`] ?? [])
      panels = withRange(panels, direction, range, numbers?.[0] ?? 1);
  if (numbers) panels = chosenPanels(panels, numbers);
  return {
    ...spec,
    panels,
    title: title ?? spec.title,
    ...(page && { page }),
    ...(colours && { palette: paletteWith(panels, colours) }),
    ...(legend === false && { hidesLegend: true }),
  };
}
