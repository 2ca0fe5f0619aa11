import { FILE } from '../api/fragments.js';
import { graphql, type ResultOf } from '../api/graphql.js';
import { useQuery } from '../api/use-query.js';
import type { RunProps } from '../run/run.js';
import { useParams } from '../state/location.js';
import { StructureCard } from '../structure/structure-card.js';
import { fixed } from '../text/format.js';
import { Download } from '../ui/card.js';
import { Group } from '../ui/fields.js';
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
  query Frame($id: ID!, $step: Int!) {
    run(id: $id) {
      trajectory {
        frame(step: $step) {
          id
        }
      }
    }
  }
`);

type Trajectory = NonNullable<NonNullable<ResultOf<typeof FRAMES>['run']>['trajectory']>;

function Frame({ run, trajectory: { steps, times, export: file } }: RunProps & { trajectory: Trajectory }) {
  const params = useParams();
  const at = Math.max(0, steps.indexOf(params.integer('step') ?? steps[0]));
  const slider = (
    <Group label="Frame">
      <input
        type="range"
        class="wide"
        aria-label="Frame"
        aria-valuetext={`step ${steps[at]}`}
        max={steps.length - 1}
        value={at}
        onInput={({ currentTarget }) => params.set({ step: steps[currentTarget.valueAsNumber] })}
      />
      <output>
        step {steps[at]}
        {times && `, ${fixed(times[at], 1)} fs`}
      </output>
    </Group>
  );
  return (
    <Loaded query={useQuery(FRAME, { id: run.id, step: steps[at] })}>
      {(data) => {
        const frame = data.run?.trajectory?.frame;
        return (
          frame && (
            <StructureCard
              title="Frames"
              id={frame.id}
              picker={slider}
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
