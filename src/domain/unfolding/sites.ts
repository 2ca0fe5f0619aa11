// Which atoms of a supercell are copies of one site of its primitive cell.

import { NeighbourIndex } from '../geometry/neighbour-index.js';
import { add, scale, subtract, vectorAt, type Vector } from '../math/vector.js';
import type { Cell } from '../structure/cell.js';
import type { Structure } from '../structure/structure.js';

export interface Sites {
  readonly siteCount: number;
  /** For each atom, from 0. A site has at most one atom in each primitive cell. */
  readonly siteOfAtom: Int32Array;
  /** x, y and z of each atom less those of its site, in bohr. */
  readonly displacements: Float64Array;
}

interface Cluster {
  readonly centre: Vector;
  readonly size: number;
}

/** Where atoms gather once all are moved into one primitive cell, the fullest place first. */
function clustersOf({ positions, atomCount }: Structure, folded: NeighbourIndex, tolerance: number): Cluster[] {
  const isCovered = new Uint8Array(atomCount);
  const clusters: Cluster[] = [];
  for (let atom = 0; atom < atomCount; atom++) {
    if (isCovered[atom]) continue;
    let centre = vectorAt(positions, atom);
    let hits = folded.within(centre, tolerance);
    for (let round = 0; round < 3; round++) {
      centre = add(centre, scale(hits.map(({ vector }) => vector).reduce(add), 1 / hits.length));
      hits = folded.within(centre, tolerance);
    }
    for (const { index } of hits) isCovered[index] = 1;
    clusters.push({ centre, size: hits.length });
  }
  return clusters.sort((a, b) => b.size - a.size);
}

/**
 * Species do not count, so a substitute takes its host's site. A site that most cells fill also takes atoms up to twice
 * `tolerance` away, like the neighbours of a vacancy. An atom near no such site, like an interstitial, has its own.
 */
export function sitesOf(structure: Structure, primitive: Cell, cellCount: number, tolerance: number): Sites {
  const { positions, atomCount } = structure;
  const folded = new NeighbourIndex(positions, primitive);
  const siteOfAtom = new Int32Array(atomCount).fill(-1);
  const displacements = new Float64Array(3 * atomCount);
  const numbers = new Map<Cluster, number>();
  const filled = new Set<string>();
  const gather = (cluster: Cluster, radius: number): void => {
    for (const { index, vector } of folded.within(cluster.centre, radius)) {
      if (siteOfAtom[index] >= 0) continue;
      const site = numbers.get(cluster) ?? numbers.size;
      const translation = subtract(subtract(vectorAt(positions, index), vector), cluster.centre);
      const place = structure.cell!.toFractional(translation).map((each) => Math.round(each * cellCount));
      const key = [site, ...place.map((each) => ((each % cellCount) + cellCount) % cellCount)].join();
      if (filled.has(key)) continue;
      filled.add(key);
      numbers.set(cluster, site);
      siteOfAtom[index] = site;
      displacements.set(vector, 3 * index);
    }
  };
  const clusters = clustersOf(structure, folded, tolerance);
  const usual = clusters.filter(({ size }) => 2 * size > cellCount);
  for (const radius of [tolerance, 2 * tolerance]) for (const cluster of usual) gather(cluster, radius);
  for (const cluster of clusters.slice(usual.length)) gather(cluster, tolerance);
  let siteCount = numbers.size;
  return { siteOfAtom: siteOfAtom.map((site) => (site < 0 ? siteCount++ : site)), siteCount, displacements };
}
