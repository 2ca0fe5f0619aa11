import { useEffect } from 'preact/hooks';
import { Store, useStore } from './store.js';

/** Where the server's routes start. Every script lies in `assets/` under it. */
const ROOT = new URL('..', import.meta.url).pathname;

const address = new Store(location.href);
addEventListener('popstate', () => address.set(location.href));

type Value = string | number | boolean | null | undefined;
/** What is empty is left out of the address, and a list repeats its name. */
export type Changes = Readonly<Record<string, Value | readonly Value[]>>;

function searchWith(changes: Changes, from = ''): string {
  const search = new URLSearchParams(from);
  for (const [name, values] of Object.entries(changes)) {
    search.delete(name);
    for (const value of [values].flat())
      if (value != null && value !== '' && value !== false) search.append(name, String(value));
  }
  const text = search.toString().replaceAll('%2C', ',');
  return text && `?${text}`;
}

export function hrefOf(path: string, params: Changes = {}): string {
  return ROOT + path + searchWith(params);
}

export function runHref(id: string, view?: string, params?: Changes): string {
  return hrefOf(`runs/${encodeURIComponent(id)}${view ? `/${view}` : ''}`, params);
}

export function navigate(href: string): void {
  history.pushState(null, '', href);
  address.set(location.href);
  scrollTo(0, 0);
}

export function usePath(): string[] {
  const { pathname } = new URL(useStore(address));
  // Unlike decodeURIComponent, this takes a stray % as it is.
  const decode = (part: string): string =>
    new URLSearchParams(`p=${part.replace(/[+&]/g, encodeURIComponent)}`).get('p')!;
  return pathname.slice(ROOT.length).split('/').filter(Boolean).map(decode);
}

/** The settings of a view, which live in its address. What is missing or makes no sense is undefined. */
export class Params {
  constructor(private readonly search: URLSearchParams) {}

  text(name: string): string | undefined {
    return this.search.get(name) || undefined;
  }

  names(): string[] {
    return [...new Set(this.search.keys())];
  }

  texts(name: string): string[] {
    return this.search.getAll(name);
  }

  number(name: string): number | undefined {
    const value = Number(this.text(name));
    return Number.isFinite(value) ? value : undefined;
  }

  integer(name: string): number | undefined {
    const value = this.number(name);
    return Number.isInteger(value) ? value : undefined;
  }

  /** From the two settings that a `RangeField` of this name keeps. */
  range(name: string): { min?: number; max?: number } | undefined {
    const [min, max] = [this.number(`${name}Min`), this.number(`${name}Max`)];
    return min === undefined && max === undefined ? undefined : { min, max };
  }

  flag(name: string): boolean {
    return this.text(name) === 'true';
  }

  /** One of the keys of `options`; else the first. */
  choice<Key extends string>(name: string, options: Readonly<Partial<Record<Key, unknown>>>): Key {
    const keys = Object.keys(options) as Key[];
    return keys.find((key) => key === this.text(name)) ?? keys[0];
  }

  /** Settings replace the entry in the history, so that Back leaves the view. */
  set(changes: Changes): void {
    history.replaceState(null, '', location.pathname + searchWith(changes, location.search));
    address.set(location.href);
  }
}

export function useParams(): Params {
  return new Params(new URL(useStore(address)).searchParams);
}

export function useTitle(title: string | undefined): void {
  useEffect(() => void (document.title = title ? `${title} · conquestdb` : 'conquestdb'), [title]);
}
