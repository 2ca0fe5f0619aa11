import { graphql, type ResultOf } from '../api/graphql.js';
import { useQuery } from '../api/use-query.js';
import type { RunProps } from '../run/run.js';
import { useParams } from '../state/location.js';
import { Select } from '../ui/fields.js';
import { Empty, Loaded } from '../ui/states.js';
import { PlayerFields, usePlayer } from './player.js';
import { StructureCard } from './structure-card.js';

const STAGES = graphql(`
  query Stages($id: ID!) {
    run(id: $id) {
      final: structure {
        id
      }
      initial: structure(at: INITIAL) {
        id
      }
      steps {
        structure {
          id
        }
      }
    }
  }
`);

interface Stage {
  readonly key: string;
  readonly name: string;
  readonly id: string;
  readonly choice: Readonly<Record<string, string>>;
}

function stageOf(structure: { id: string } | null, key: string, name: string, choice: Stage['choice']): Stage[] {
  return structure ? [{ key, name, id: structure.id, choice }] : [];
}

function Stages({ run, stored }: RunProps & { stored: NonNullable<ResultOf<typeof STAGES>['run']> }) {
  const params = useParams();
  const steps = stored.steps.flatMap(({ structure }, at) =>
    stageOf(structure, `step-${at}`, `Step ${at}`, { ionicStep: String(at + 1) }),
  );
  const stages = [
    ...stageOf(stored.final, 'final', 'Final', {}),
    ...stageOf(stored.initial, 'initial', 'Initial', { stage: 'initial' }),
    ...steps,
  ];
  const options = Object.fromEntries(stages.map(({ key, name }) => [key, name]));
  const chosenKey = params.choice('at', options);
  const place = chosenKey === 'final' ? steps.length - 1 : steps.findIndex(({ key }) => key === chosenKey);
  const player = usePlayer(steps.length, Math.max(0, place), (at) => params.set({ at: steps[at].key }));
  const stage = player.isPlaying ? steps[player.at] : stages.find(({ key }) => key === chosenKey);
  if (!stage) return <Empty title="This run has no structure" />;
  const hasMoved = run.kind === 'RELAXATION' || run.kind === 'MD';
  const picker = hasMoved && (
    <>
      <Select name="at" label="Geometry" options={options} value={stage.key} />
      {steps.length > 1 && <PlayerFields player={player} text={stage.name.toLowerCase()} />}
    </>
  );
  return (
    <StructureCard
      title="Structure"
      id={stage.id}
      runId={run.id}
      choice={stage.choice}
      startId={hasMoved ? stored.initial?.id : undefined}
      isFinal={stage.key === 'final'}
      playback={player}
      picker={picker}
    />
  );
}

export function StructureView(props: RunProps) {
  return (
    <Loaded query={useQuery(STAGES, { id: props.run.id })}>
      {({ run }) => run && <Stages {...props} stored={run} />}
    </Loaded>
  );
}
