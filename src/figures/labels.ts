import type { Axis } from './spec.js';

export function axisTitle({ label, unit }: Pick<Axis, 'label' | 'unit'>): string {
  return unit ? `${label} (${unit})` : label;
}

export interface Span {
  readonly text: string;
  readonly isSubscript: boolean;
}

/** Splits `E − E_F` or `|F_{hkl}|` into plain text and subscripts. */
export function spansOf(label: string): Span[] {
  return label
    .split(/_(\{[^}]*\}|[\p{L}\p{N}]+)/u)
    .map((text, at) =>
      at % 2 === 1 ? { text: text.replace(/^\{|\}$/g, ''), isSubscript: true } : { text, isSubscript: false },
    )
    .filter(({ text }) => text !== '');
}
