import { Store } from './store.js';

export type ThemeName = 'light' | 'dark';

const KEY = 'conquestdb-theme';
const systemIsDark = matchMedia('(prefers-color-scheme: dark)');
const systemTheme = (): ThemeName => (systemIsDark.matches ? 'dark' : 'light');

function savedTheme(): ThemeName | null {
  const saved = localStorage.getItem(KEY);
  return saved === 'light' || saved === 'dark' ? saved : null;
}

export const theme = new Store<ThemeName>('light');

function apply(): void {
  theme.set((document.documentElement.dataset.theme = savedTheme() ?? systemTheme()));
}

/** Going back to the system's theme follows the system again. */
export function toggleTheme(): void {
  const next = theme.value === 'dark' ? 'light' : 'dark';
  if (next === systemTheme()) localStorage.removeItem(KEY);
  else localStorage.setItem(KEY, next);
  apply();
}

systemIsDark.addEventListener('change', apply);
apply();
