import type { Link } from './model.js';
import { isEqual, plus, times, ZERO, type Vector } from './vector.js';

export interface Component {
  readonly members: readonly number[];
  /** For each member, the image of it that joins the others. */
  readonly images: readonly Vector[];
  /** Whether it joins its own images, as a crystal does and a molecule does not. */
  readonly isEndless: boolean;
}

/** The links that start at each of `count` things, each link being listed at both of its ends. */
export function linksByEnd(count: number, links: readonly Link[]): Link[][] {
  const lists = Array.from({ length: count }, (): Link[] => []);
  for (const link of links) {
    const { from, to, image, isHidden } = link;
    lists[from].push(link);
    lists[to].push({ from: to, to: from, image: image === ZERO ? ZERO : times(image, -1), isHidden });
  }
  return lists;
}

/** The connected parts of a periodic graph. */
export function componentsOf(links: readonly (readonly Link[])[]): Component[] {
  const imageOf = links.map((): Vector | null => null);
  const components: Component[] = [];
  for (const start of links.keys()) {
    if (imageOf[start]) continue;
    imageOf[start] = ZERO;
    const members = [start];
    let isEndless = false;
    for (const member of members) {
      for (const { to, image } of links[member]) {
        const [known, next] = [imageOf[to], plus(imageOf[member]!, image)];
        if (known) isEndless ||= !isEqual(known, next);
        else {
          imageOf[to] = next;
          members.push(to);
        }
      }
    }
    components.push({ members, images: members.map((member) => imageOf[member]!), isEndless });
  }
  return components;
}
