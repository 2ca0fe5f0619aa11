import { useEffect, useRef, useState } from 'preact/hooks';
import { useParams } from '../state/location.js';
import { Group, NumberField } from '../ui/fields.js';

/** In ms: a short film takes `SHORTEST_FILM`, but no frame stays less than the least or more than the most. */
const FRAME_TIME = { least: 50, most: 400 };
const SHORTEST_FILM = 4000;
/** A longer trajectory is played with a stride. */
const USUAL_FRAMES = 500;

export interface Playback {
  readonly isPlaying: boolean;
  /** The frame has come, so the next may be asked for. */
  readonly onShown?: () => void;
}

/** While a query for a frame is under way, what lies under it still shows the frame before. */
export function awaiting(query: { isLoading: boolean }, playback: Playback | undefined): Playback | undefined {
  return playback && query.isLoading ? { isPlaying: playback.isPlaying } : playback;
}

export interface Player extends Playback {
  readonly count: number;
  readonly at: number;
  readonly stride: number;
  readonly toggle: () => void;
  readonly go: (to: number) => void;
}

/** Plays `count` frames from `chosen`, and stops at the last. Only the frame that it stops at is given to `choose`. */
export function usePlayer(count: number, chosen: number, choose: (at: number) => void): Player {
  const stride = Math.max(1, useParams().integer('every') ?? Math.ceil(count / USUAL_FRAMES));
  const [playing, setPlaying] = useState<number>();
  const [shown, setShown] = useState<number>();
  const askedAt = useRef(0);
  const at = playing ?? chosen;
  const go = (to: number) => {
    setPlaying(undefined);
    choose(to);
  };
  const play = (to: number) => {
    askedAt.current = performance.now();
    setPlaying(to);
  };
  useEffect(() => {
    if (playing === undefined || shown !== playing) return undefined;
    const frameTime = Math.min(FRAME_TIME.most, Math.max(FRAME_TIME.least, (SHORTEST_FILM * stride) / count));
    const next = () => (playing + stride >= count - 1 ? go(count - 1) : play(playing + stride));
    const timer = setTimeout(next, askedAt.current + frameTime - performance.now());
    return () => clearTimeout(timer);
  }, [playing, shown]);
  const toggle = () => (playing === undefined ? play(at === count - 1 ? 0 : at) : go(at));
  return { count, at, stride, go, toggle, isPlaying: playing !== undefined, onShown: () => setShown(at) };
}

/** `text` names the frame. */
export function PlayerFields({
  player: { count, at, stride, isPlaying, toggle, go },
  text,
}: {
  player: Player;
  text: string;
}) {
  return (
    <>
      <Group label="Frame">
        <button class="play" onClick={toggle}>
          {isPlaying ? 'Pause' : 'Play'}
        </button>
        <input
          type="range"
          aria-label="Frame"
          aria-valuetext={text}
          max={count - 1}
          value={at}
          onInput={({ currentTarget }) => go(currentTarget.valueAsNumber)}
        />
        <output class="frame">{text}</output>
      </Group>
      {count > USUAL_FRAMES / 10 && (
        <NumberField
          name="every"
          label="Play every"
          unit="frames"
          placeholder={stride}
          class="in-use"
          min={1}
          step={1}
        />
      )}
    </>
  );
}
