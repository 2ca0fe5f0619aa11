import type { ComponentChildren } from 'preact';
import { navigate } from '../state/location.js';

interface Props {
  href: string;
  class?: string;
  isCurrent?: boolean;
  children: ComponentChildren;
}

/** A link to another view, which does not load the page again. */
export function Link({ href, isCurrent, ...rest }: Props) {
  const follow = (event: MouseEvent) => {
    if (event.button !== 0 || event.metaKey || event.ctrlKey || event.shiftKey || event.altKey) return;
    event.preventDefault();
    navigate(href);
  };
  return <a href={href} aria-current={isCurrent ? 'page' : undefined} onClick={follow} {...rest} />;
}
