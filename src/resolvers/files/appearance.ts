// How a figure looks, declared once for GraphQL, the command line and the dashboard.

import * as v from 'valibot';
import { badInput } from '../../domain/errors.js';
import type { Appearance, Limits, PanelRange } from '../../figures/appearance.js';
import { COLOUR_MAPS } from '../../figures/spec.js';
import { anyNumber, wholeNumber, words } from '../../formats/text/option-values.js';
import {
  choice,
  enumType,
  flag,
  integer,
  integers,
  listType,
  number,
  numbers,
  objectType,
  parameter,
  text,
  texts,
} from '../analysis/parameter-types.js';
import { optionsOf, type Args, type TextOption } from '../analysis/parameter.js';

const PIXELS_PER = { px: 1, in: 96, pt: 96 / 72, mm: 96 / 25.4, cm: 96 / 2.54 };
const [SMALLEST, LARGEST] = [150, 4000];
const LENGTHS = `Give a length from 40mm to 1000mm, like 85mm or 3.4in, or from ${SMALLEST} to ${LARGEST} pixels.`;
const MAX_CONTOURS = 40;

/** Null for what is no length. A bare number is in pixels. */
function lengthOf(given: string): { pixels: number; isPrinted: boolean } | null {
  const [, size, unit = 'px'] = /^(\d+\.?\d*|\.\d+) ?(px|in|pt|mm|cm)?$/.exec(given.trim().toLowerCase()) ?? [];
  const pixels = Number(size) * PIXELS_PER[unit as keyof typeof PIXELS_PER];
  return pixels >= SMALLEST && pixels <= LARGEST ? { pixels, isPrinted: unit !== 'px' } : null;
}

const LENGTH = {
  type: 'String',
  schema: v.pipe(
    v.string(),
    v.check((given) => lengthOf(given) !== null, LENGTHS),
  ),
  placeholder: 'length',
  parse(given: string): string {
    if (!lengthOf(given)) throw badInput(LENGTHS);
    return given;
  },
} as const;

/** Those of the palette, which colour-blind readers can tell apart, and a few more. */
const NAMED_COLOURS = new Map(
  Object.entries({
    blue: '#0072b2',
    red: '#d55e00',
    green: '#009e73',
    pink: '#cc79a7',
    orange: '#e69f00',
    cyan: '#56b4e9',
    yellow: '#c7b800',
    purple: '#7b3294',
    brown: '#8c510a',
    black: '#000000',
    grey: '#808080',
    gray: '#808080',
  }),
);

function hexOf(given: string): string {
  const colour = given.trim().toLowerCase();
  const [, digits] = /^#?([\da-f]{3}|[\da-f]{6})$/.exec(colour) ?? [];
  const hex = digits ? `#${digits.length === 3 ? digits.replace(/./g, '$&$&') : digits}` : NAMED_COLOURS.get(colour);
  if (!hex)
    throw badInput(
      `"${given}" is no colour. Give one like #0072b2, or one of ${[...NAMED_COLOURS.keys()].join(', ')}.`,
    );
  return hex;
}

function limitsOf(given: string): Limits {
  const ends = words(given).map((word) => (word === '' ? null : anyNumber(word)));
  if (ends.length !== 2) throw badInput('Give two numbers, like -5,5. You may leave one out, like 0,');
  return { min: ends[0], max: ends[1] };
}

function rangeOf(given: string): PanelRange {
  const [, panel, ends] = /^(?:([^:]*):)?(.*)$/s.exec(given)!;
  return { ...limitsOf(ends), panel: panel === undefined ? null : wholeNumber(1, 100)(panel.trim()) };
}

const ENDS = {
  min: number({ help: 'As it is if left out.' }),
  max: number({ help: 'As it is if left out.' }),
};
const COLOUR_RANGE = { input: 'ColourRange', help: 'The ends of a colour bar, in its unit.', fields: ENDS };
const AXIS_RANGE = {
  input: 'AxisRange',
  help: 'The ends of an axis, in its unit. Panels that show the same quantity in that direction follow.',
  fields: { ...ENDS, panel: integer({ min: 1, help: 'From 1; the first that is drawn if left out.' }) },
};
const RANGES = { ...listType(objectType(AXIS_RANGE)), placeholder: 'min,max', parse: rangeOf };
const PIXELS = { min: SMALLEST, max: LARGEST, option: [] };
const PANEL_NUMBERS = integers({ min: 1, help: 'The panels to draw, counted from 1.' });
const LEVELS = numbers({ help: 'Draws contours on a map at these values.' });

export const APPEARANCE = {
  width: integer({ ...PIXELS, help: 'In pixels at 96 to the inch. A PNG has three times as many.' }),
  height: integer({ ...PIXELS, help: 'In pixels.' }),
  printWidth: parameter(LENGTH, {
    option: 'width',
    help: 'Like 85mm or 3.4in. A bare number is in pixels at 96 to the inch.',
  }),
  printHeight: parameter(LENGTH, { option: 'height', help: 'Of the whole figure, written as its width is.' }),
  fontSize: parameter(
    {
      ...LENGTH,
      type: 'Float',
      unit: 'pt',
      placeholder: 'pt',
      schema: v.pipe(
        v.number(),
        v.check((size) => size >= 4 && size <= 40, 'It has to be from 4 to 40 pt.'),
      ),
      parse: (given) => anyNumber(given.replace(/ ?pt$/i, '')),
    },
    { help: 'Of all text; 8 for a size on paper, and else 9. Lines and markers grow with it.' },
  ),
  dpi: integer({
    min: 50,
    max: 2400,
    label: 'DPI',
    help: "A PNG's dots to the inch; 600 for a size on paper, and else 288.",
  }),
  title: text({ help: "In place of the figure's own; an empty text for none." }),
  panels: {
    ...PANEL_NUMBERS,
    schema: v.nullish(
      v.pipe(
        v.array(v.pipe(v.number(), v.integer(), v.minValue(1, 'Panels count from 1.'))),
        v.minLength(1, 'Keep at least one panel.'),
      ),
    ),
  },
  xRange: parameter(RANGES, { help: 'Of the horizontal axis, like -5,5; or 2:-5,5 for the second panel.' }),
  yRange: parameter(RANGES, { help: 'Of the vertical axis, like 0,10; or 2:0,10 for the second panel.' }),
  colours: parameter(
    {
      type: { list: 'String' },
      schema: v.array(v.pipe(v.string(), v.regex(/^#[\da-f]{6}$/))),
      placeholder: 'list',
      parse: (given) => words(given).map(hexOf),
      toInternal: (given: string[]) => given.map(hexOf),
    },
    { option: ['colours', 'colors'], help: "In place of the curves' colours, in their order, like black,red,#0072b2." },
  ),
  hide: texts({
    isRepeatable: true,
    placeholder: 'label',
    help: 'Leaves out the curve with this label in the legend.',
  }),
  legend: flag({ default: true, help: 'Draws the legend.' }),
  colourMap: choice(enumType('ColourMap', 'The colours of a map, from low values to high ones.', COLOUR_MAPS), {
    option: ['colourMap', 'colormap'],
    help: 'If left out, it is blue and red where the values have both signs, and else viridis.',
  }),
  colourRange: parameter(
    { ...objectType(COLOUR_RANGE), placeholder: 'min,max', parse: limitsOf },
    { help: 'The values at the ends of the colour bar.' },
  ),
  contours: integer({
    min: 1,
    max: MAX_CONTOURS,
    help: 'Draws so many contours on a map, evenly spaced along its colour bar.',
  }),
  contourLevels: {
    ...LEVELS,
    schema: v.nullish(
      v.pipe(v.array(v.pipe(v.number(), v.finite())), v.maxLength(MAX_CONTOURS, `Give at most ${MAX_CONTOURS}.`)),
    ),
  },
};

export type AppearanceArgs = Partial<Args<typeof APPEARANCE>>;

const OPTIONS = optionsOf(APPEARANCE);

/** What the front ends need of an `AnalysisCommand`. */
export const APPEARANCE_OPTIONS = {
  options: OPTIONS,
  respell: (message: string, spelling: (option: TextOption) => string): string =>
    message.replace(/`(\w+)[\w.]*`/g, (whole, name: string) => {
      const option = OPTIONS.find((each) => each.name === name);
      return option ? spelling(option) : whole;
    }),
};

export function appearanceOf({
  width,
  height,
  printWidth,
  printHeight,
  fontSize,
  ...others
}: AppearanceArgs): Appearance {
  const [across, down] = [printWidth, printHeight].map((given) => (given ? lengthOf(given) : null));
  if ((across && width) || (down && height)) throw badInput('Give a length in pixels or on paper, not both.');
  const page = {
    width: across?.pixels ?? width ?? undefined,
    height: down?.pixels ?? height ?? undefined,
    fontSize: fontSize ?? undefined,
    isPrinted: across?.isPrinted || down?.isPrinted,
  };
  return { ...others, page };
}
