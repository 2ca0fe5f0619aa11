import { FILE } from '../api/fragments.js';
import { graphql, type ResultOf } from '../api/graphql.js';
import { useQuery } from '../api/use-query.js';
import type { RunProps } from '../run/run.js';
import { useParams } from '../state/location.js';
import { awaiting, PlayerFields, usePlayer } from '../structure/player.js';
import { StructureCard } from '../structure/structure-card.js';
import { fixed } from '../text/format.js';
import { Download } from '../ui/card.js';
import { Loaded } from '../ui/states.js';

const FRAMES = graphql(
  `
    query Frames($id: ID!) {
      run(id: $id) {
        trajectory {
          steps
          times
          export {
            ...Download
          }
        }
      }
    }
  `,
  [FILE],
);

const FRAME = graphql(`
  query Frame($id: ID!, $step: Int!, $first: Int!) {
    run(id: $id) {
      trajectory {
        frame(step: $step) {
          id
        }
        first: frame(step: $first) {
          id
        }
      }
    }
  }
`);

type Trajectory = NonNullable<NonNullable<ResultOf<typeof FRAMES>['run']>['trajectory']>;

function Frame({ run, trajectory: { steps, times, export: file } }: RunProps & { trajectory: Trajectory }) {
  const params = useParams();
  const chosen = Math.max(0, steps.indexOf(params.integer('step') ?? steps[0]));
  const player = usePlayer(steps.length, chosen, (at) => params.set({ step: steps[at] }));
  const step = steps[player.at];
  const text = `step ${step}${times ? `, ${fixed(times[player.at], 1)} fs` : ''}`;
  const query = useQuery(FRAME, { id: run.id, step, first: steps[0] });
  return (
    <Loaded query={query}>
      {(data) => {
        const { frame, first } = data.run?.trajectory ?? {};
        return (
          frame && (
            <StructureCard
              title="Frames"
              id={frame.id}
              runId={run.id}
              choice={{ mdStep: String(step) }}
              startId={first?.id}
              playback={awaiting(query, player)}
              picker={steps.length > 1 && <PlayerFields player={player} text={text} />}
              actions={<Download label="Trajectory" file={file} />}
            />
          )
        );
      }}
    </Loaded>
  );
}

export function FramesView({ run }: RunProps) {
  return (
    <Loaded query={useQuery(FRAMES, { id: run.id })}>
      {(data) => data.run?.trajectory && <Frame run={run} trajectory={data.run.trajectory} />}
    </Loaded>
  );
}
