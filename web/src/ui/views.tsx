import type { ComponentChildren } from 'preact';
import { Link } from './link.js';

export interface View {
  readonly path: string;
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

interface Props {
  views: readonly View[];
  current: string;
  hrefOf: (path: string) => string;
  children: ComponentChildren;
}

/** A list of views beside the one that is shown. */
export function Views({ views, current, hrefOf, children }: Props) {
  return (
    <div class="with-views">
      <nav class="views" aria-label="Views">
        {views.map(({ path, name, group }, at) => (
          <>
            {group !== views[at - 1]?.group && <span class="heading">{group}</span>}
            <Link href={hrefOf(path)} isCurrent={path === current}>
              {name}
            </Link>
          </>
        ))}
      </nav>
      <div class="stack" key={current}>
        {children}
      </div>
    </div>
  );
}
