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

/** There is no measuring of text on a server, so this errs on the wide side for DejaVu Sans. */
export function textWidth(text: string): number {
  return 0.62 * FONT_SIZE * text.length;
}
