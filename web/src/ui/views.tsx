import type { ComponentChildren } from 'preact';
import { navigate } from '../state/location.js';
import { Link } from './link.js';

export interface View {
  readonly path: string;
  /** More paths that lead to it. */
  readonly aliases?: readonly string[];
  readonly name: string;
  readonly group: string;
  readonly content: ComponentChildren;
  /** The options that it has controls for, which the analyses on its page then leave out. */
  readonly options?: readonly string[];
}

type Entry = readonly [path: string, name: string, isThere: unknown, content: ComponentChildren];

export function viewsIn(group: string, ...entries: Entry[]): View[] {
  return entries.filter(([, , isThere]) => isThere).map(([path, name, , content]) => ({ group, path, name, content }));
}

export function viewAt(views: readonly View[], path: string): View | undefined {
  return views.find((view) => view.path === path) ?? views.find(({ aliases }) => aliases?.includes(path));
}

interface Props {
  views: readonly View[];
  current: string;
  /** Whether more views may come. */
  isLoading?: boolean;
  hrefOf: (path: string) => string;
  children: ComponentChildren;
}

/** A list of views beside the one that is shown. On a phone, the list is a menu above it. */
export function Views({ views, current: asked, isLoading, hrefOf, children }: Props) {
  const current = viewAt(views, asked)?.path ?? asked;
  const groups = [...new Set(views.map(({ group }) => group))].map(
    (group) => [group, views.filter((view) => view.group === group)] as const,
  );
  return (
    <div class="with-views">
      <nav class="views" aria-label="Views" aria-busy={isLoading}>
        <select
          aria-label="View"
          value={current}
          onChange={({ currentTarget }) => navigate(hrefOf(currentTarget.value))}
        >
          {groups.map(([group, members]) => (
            <optgroup key={group} label={group}>
              {members.map(({ path, name }) => (
                <option key={path} value={path}>
                  {name}
                </option>
              ))}
            </optgroup>
          ))}
        </select>
        {groups.map(([group, members]) => (
          <div key={group}>
            <span class="heading">{group}</span>
            {members.map(({ path, name }) => (
              <Link key={path} href={hrefOf(path)} isCurrent={path === current}>
                {name}
              </Link>
            ))}
          </div>
        ))}
        {isLoading && <div class="heading">Loading…</div>}
      </nav>
      <div class="stack" key={current}>
        {children}
      </div>
    </div>
  );
}
