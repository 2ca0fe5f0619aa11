import { useQuery } from '../api/use-query.js';
import { useParams } from '../state/location.js';
import { Card } from '../ui/card.js';
import { Loaded } from '../ui/states.js';
import { AtomsCard } from './atoms-card.js';
import { Explorer, Repeats, type ExplorerProps } from './explorer.js';
import { OUTLINE } from './outline.js';

/** A structure, or its supercell, in 3-D and as a table. */
export function StructureCard({ id, ...props }: Omit<ExplorerProps, 'outline'> & { id: string }) {
  const params = useParams();
  const repeats = ['a', 'b', 'c'].map((axis) => params.integer(axis) ?? 1);
  const isRepeated = repeats.some((count) => count !== 1);
  const query = useQuery(OUTLINE, { id, repeats, isRepeated, around: params.integer('around') ?? 1 });
  const outline = query.data?.structure?.supercell ?? query.data?.structure;
  if (outline && !query.error)
    return (
      <div class="loaded stack" aria-busy={query.isLoading}>
        <Explorer {...props} outline={outline} />
        <AtomsCard id={outline.id} name={outline.formula} count={outline.atomCount} />
      </div>
    );
  return (
    <Card
      title={props.title}
      controls={
        <>
          {props.picker}
          <Repeats />
        </>
      }
    >
      <Loaded query={query}>{() => null}</Loaded>
    </Card>
  );
}
