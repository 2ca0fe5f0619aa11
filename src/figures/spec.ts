// What a figure shows, as plain data in the units that its axes name. The server draws it as SVG or PNG and lists
// it as CSV; the dashboard draws the same specification. Nothing in this folder may need Node.

/** Null or NaN is a gap: it breaks a line, and leaves a map's sample blank. */
export type Values = ArrayLike<number | null>;

export interface Axis {
  /** An energy's label states its zero, like `E − E_F`. After `_`, one word or a `{group}` is set as a subscript. */
  readonly label: string;
  readonly unit?: string;
  readonly log?: boolean;
  /** Else it fits the data. What lies outside is clipped. */
  readonly domain?: readonly [number, number];
  /** What lies outside `domain` was left out, so a wider one would mislead. */
  readonly isCropped?: boolean;
  /** In place of numbers, as on a path of k-points. */
  readonly ticks?: readonly { readonly at: number; readonly label: string }[];
}

export interface Series {
  /** Shown as it is, so it may be a user's text. Series with one label share one entry of the legend, and one colour. */
  readonly label: string;
  /** Its column's name in a table, where the label does not tell it apart. */
  readonly column?: string;
  /** Tells it from the others of its label under the pointer, like `band 5`. */
  readonly detail?: string;
  /** A `detail` for each point, like the name of its run. */
  readonly pointDetails?: readonly string[];
  /** Names each point under the pointer. The series after it that have as many points take these too. */
  readonly pointNames?: readonly (string | null)[];
  /** It keeps its colour, and on a screen its entry in the legend. */
  readonly isHidden?: boolean;
  readonly x: Values;
  readonly y: Values;
  /** A line if left out. */
  readonly style?: 'line' | 'dashed' | 'points' | 'line-points' | 'area';
  /** A place in the palette, from 0; else by the order in which labels appear. */
  readonly colour?: number;
  /** Drawn with the dependent value negated, as spin down is. A table keeps the true sign. */
  readonly mirrored?: boolean;
  /** The area of each point's marker, as a share of a full one. Such markers let what is under them show. */
  readonly sizes?: Values;
  /** Colours each point's marker by a value on the panel's `colour` axis. */
  readonly shades?: Values;
  /** Colours each point's marker with a mix of places in the palette, each as much as its weight there. */
  readonly mix?: readonly { readonly colour: number; readonly weights: Values }[];
}

/** A line across a panel, such as the Fermi level. */
export interface Rule {
  readonly axis: 'x' | 'y';
  readonly at: number;
  readonly label?: string;
  readonly style?: 'dashed' | 'solid';
}

interface PanelBase {
  readonly title?: string;
  readonly x: Axis;
  readonly y: Axis;
  /** Its width beside the others of its row; 1 if left out. */
  readonly weight?: number;
}

export interface LinePanel extends PanelBase {
  readonly type: 'lines';
  readonly series: readonly Series[];
  readonly rules?: readonly Rule[];
  /** Draws x upwards and y across, as for a DOS beside bands. `x` is still the independent value. */
  readonly upright?: boolean;
  /** Takes the vertical axis of the panel on its left, and stands close beside it. */
  readonly sharesVertical?: boolean;
  /** More series, against an axis on the right. */
  readonly right?: { readonly axis: Axis; readonly series: readonly Series[] };
  /** Drawn under the series, in the colours of `colour`. */
  readonly samples?: Samples;
  /** The scale of `samples` and of the series' `shades`, drawn as a bar on the right. */
  readonly colour?: ColourAxis;
}

export type Point = readonly [x: number, y: number];

export const COLOUR_MAPS = [
  'VIRIDIS',
  'CIVIDIS',
  'MAGMA',
  'INFERNO',
  'PLASMA',
  'TURBO',
  'GREYS',
  'BLUES',
  'REDS',
  'BLUE_RED',
  'PURPLE_GREEN',
] as const;

export type ColourMap = (typeof COLOUR_MAPS)[number];

export interface ColourAxis extends Omit<Axis, 'ticks'> {
  /** If left out, it is blue and red for a diverging scale, and else viridis. */
  readonly map?: ColourMap;
  /** Lines of equal value: their levels, or how many to space evenly. */
  readonly contours?: number | readonly number[];
  /** Centred on 0. If left out, it is so where the data has both signs. */
  readonly diverging?: boolean;
  /** Values of a larger size than this get the colour at the end. */
  readonly cap?: number;
}

/** Sample (i, j) lies at origin + i·u + j·v and is `values[i * shape[1] + j]`. */
export interface Samples {
  readonly shape: readonly [number, number];
  readonly origin: Point;
  readonly u: Point;
  readonly v: Point;
  readonly values: Values;
}

/** Both axes are drawn to one scale. */
export interface MapPanel extends PanelBase, Samples {
  readonly type: 'map';
  readonly colour: ColourAxis;
  readonly markers?: readonly { readonly at: Point; readonly label?: string }[];
  /** Lines over the map, such as where a cut was taken. */
  readonly paths?: readonly (readonly Point[])[];
}

export type Panel = LinePanel | MapPanel;

export interface Table {
  readonly columns: readonly { readonly name: string; readonly values: ArrayLike<string | number | null> }[];
}

/** Lengths are in pixels at 96 to the inch. */
export interface Page {
  readonly width?: number;
  readonly height?: number;
  /** In points. Lines and markers grow with it. */
  readonly fontSize?: number;
  /** Whether its size is one on paper. */
  readonly isPrinted?: boolean;
}

export interface FigureSpec {
  readonly title?: string;
  readonly panels: readonly Panel[];
  /** Panels in each row; all in one if left out. */
  readonly columns?: number;
  /** The panels are maps with one pair of axes and one colour bar: side by side, or one above another in 3-D. */
  readonly layers?: 'tiled' | 'stacked';
  /** Colours like `#0072b2`, in place of those at these places of the palette. */
  readonly palette?: Readonly<Record<number, string>>;
  readonly hidesLegend?: boolean;
  readonly page?: Page;
  /** Its CSV, where a listing of what is drawn would not serve. */
  readonly table?: Table;
}
