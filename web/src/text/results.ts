import { fixed, MISSING, significant } from './format.js';

interface Result {
  readonly name: string;
  readonly number: number | null;
  readonly text: string | null;
  readonly unit: string | null;
}

/** A named result for reading. A small number keeps its digits, so that it does not pass for 0. */
export function resultText({ name, number, text, unit }: Result): string {
  if (number === null) return text === null ? MISSING : name === 'spaceGroup' ? spaceGroupText(text) : text;
  if (/energy/i.test(name)) return fixed(number, 6);
  if (!unit && Number.isInteger(number)) return String(number);
  return number !== 0 && Math.abs(number) < 0.1 ? significant(number, 3) : fixed(number, 3);
}

/** `P6_3/mmc` as `P6₃/mmc`. */
function spaceGroupText(symbol: string): string {
  return symbol.replace(/_(\d)/g, (_, digit: string) => '₀₁₂₃₄₅₆₇₈₉'[Number(digit)]);
}
