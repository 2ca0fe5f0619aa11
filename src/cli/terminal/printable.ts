/** Users' text with its control characters made visible, so that a title or a file name cannot drive the terminal. */
export function printable(text: string): string {
  return text.replace(/[\t\n]+/g, ' ').replace(/[\p{Cc}\u202a-\u202e\u2066-\u2069]/gu, '\ufffd');
}
