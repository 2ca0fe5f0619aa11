/** Lower case, with look-alikes for the characters that SQL's LIKE would take as wildcards. */
export function foldForSearch(text: string): string {
  return text.toLowerCase().replaceAll('_', '＿').replaceAll('%', '％').replaceAll('\\', '＼');
}

export interface Searchable {
  readonly name: string;
  readonly title: string | null;
  readonly formula: string | null;
  readonly note: string | null;
}

/** What the `searchText` column holds. It has to be written again whenever one of these changes. */
export function searchTextOf({ name, title, formula, note }: Searchable): string {
  return foldForSearch([name, title, formula, note].join('\n'));
}
