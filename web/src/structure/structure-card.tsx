import { AnalysisCard } from '../analysis/analysis-card.js';
import { useQuery } from '../api/use-query.js';
import { useParams } from '../state/location.js';
import { Card } from '../ui/card.js';
import { Pager, usePage } from '../ui/pager.js';
import { Loaded } from '../ui/states.js';
import { MANY_ATOMS } from './appearance.js';
import { Explorer, Repeats, type ExplorerProps } from './explorer.js';
import { OUTLINE } from './outline.js';
import { awaiting } from './player.js';

interface Props extends Omit<ExplorerProps, 'outline' | 'cellId'> {
  id: string;
  /** The options of an analysis that choose this structure of the run. */
  choice: Readonly<Record<string, string>>;
}

const TABLE = { help: '', group: '', page: '', isFile: false, options: [] };
const ATOMS = { ...TABLE, name: 'atoms', title: 'Atoms' };
const BOND_LENGTHS = { ...TABLE, name: 'bond-lengths', title: 'Bond lengths' };

const PAGE_ATOMS = 100;

/** The table of a large structure is slow to make whole, so only the atoms of one page are asked for. */
function AtomTable({ runId, given, count }: { runId: string; given: Props['choice']; count: number }) {
  const first = Math.min(count, (usePage() - 1) * PAGE_ATOMS + 1);
  if (count <= MANY_ATOMS) return <AnalysisCard source={{ id: runId }} analysis={ATOMS} given={given} />;
  const atoms = `${first}-${Math.min(count, first + PAGE_ATOMS - 1)}`;
  return (
    <div>
      <AnalysisCard source={{ id: runId }} analysis={ATOMS} given={{ ...given, atoms }} />
      <Pager total={count} size={PAGE_ATOMS} />
      <p class="caption">This CSV has one page. The view Atoms has a CSV of them all.</p>
    </div>
  );
}

/** A structure, or its supercell, in 3-D and as tables of its atoms and bonds. */
export function StructureCard({ id, choice, ...props }: Props) {
  const { runId } = props;
  const params = useParams();
  const repeats = ['a', 'b', 'c'].map((axis) => params.integer(axis) ?? 1);
  const isRepeated = repeats.some((count) => count !== 1);
  const query = useQuery(OUTLINE, { id, repeats, isRepeated, around: params.integer('around') ?? 1 });
  const structure = query.data?.structure;
  if (!structure || query.error) {
    const controls = (
      <>
        {props.picker}
        <Repeats />
      </>
    );
    return (
      <Card title={props.title} controls={controls}>
        <Loaded query={query}>{() => null}</Loaded>
      </Card>
    );
  }
  const outline = structure.supercell ?? structure;
  const given = { ...choice, ...(isRepeated && { supercell: repeats.join() }) };
  const cutoff = params.number('bonds');
  const hasBondTable = cutoff !== 0 && outline.atomCount <= MANY_ATOMS;
  const isPlaying = props.playback?.isPlaying;
  return (
    <div class={isPlaying ? 'loaded stack playing' : 'loaded stack'} aria-busy={query.isLoading}>
      <Explorer {...props} outline={outline} cellId={structure.id} playback={awaiting(query, props.playback)} />
      {!isPlaying && <AtomTable runId={runId} given={given} count={outline.atomCount} />}
      {!isPlaying && hasBondTable && (
        <AnalysisCard
          source={{ id: runId }}
          analysis={BOND_LENGTHS}
          given={{ ...given, ...(cutoff && { cutoff: String(cutoff) }) }}
        />
      )}
    </div>
  );
}
