export interface Theme {
  readonly background: string;
  readonly ink: string;
  readonly faint: string;
  readonly palette: readonly string[];
}

/** Okabe and Ito's colours, which colour-blind readers can tell apart; yellow, the faintest on paper, comes last. */
const OKABE_ITO = ['#0072b2', '#d55e00', '#009e73', '#cc79a7', '#e69f00', '#56b4e9', '#000000', '#c7b800'];

export const LIGHT: Theme = { background: '#ffffff', ink: '#000000', faint: '#8a8a8a', palette: OKABE_ITO };

export const DARK: Theme = {
  background: 'transparent',
  ink: '#e6e9ee',
  faint: '#8b93a1',
  palette: ['#56b4e9', '#f08a3c', '#2fc79b', '#e08fbb', '#f2b93b', '#7d9cf5', '#e6e9ee', '#f0e442'],
};

export const FONT_FAMILY = "'DejaVu Sans', Verdana, Arial, sans-serif";
export const FONT_SIZE = 12;
/** From one line of text to the next. */
export const LINE_HEIGHT = 15;

/** The widths of letters in DejaVu Sans, as shares of the font size. */
const WIDTHS = [
  [/[ijlIJ.,:;'|/ ′\u00a0]/, 0.32],
  [/[frt()[\]\-⁰¹²³⁴-⁹]/, 0.41],
  [/[mwMW%—…]/, 0.96],
  [/[−+=×±<>↑↓]/, 0.84],
  [/\p{Lu}/u, 0.72],
] as const;

/** There is no measuring of text on a server, so this estimates it. */
export function textWidth(text: string): number {
  let sum = 0;
  for (const letter of text) sum += WIDTHS.find(([kind]) => kind.test(letter))?.[1] ?? 0.63;
  return FONT_SIZE * sum;
}

/** Breaks text at spaces outside brackets. A word that is too long keeps its line. */
export function wrapped(text: string, width: number): string[] {
  const lines: string[] = [];
  for (const word of text.match(/(?:\([^)]{0,24}\)|\{[^}]*\}|[^ ])+/g) ?? []) {
    const longer = `${lines.at(-1)} ${word}`;
    if (lines.length > 0 && textWidth(longer.replace(/[_{}]/g, '')) <= width) lines[lines.length - 1] = longer;
    else lines.push(word);
  }
  return lines;
}
