// Controls that keep their value in the address, under their `name`.
import type { ComponentChildren } from 'preact';
import { useLayoutEffect, useRef } from 'preact/hooks';
import { useParams, type Changes } from '../state/location.js';

interface Named {
  name: string;
  label: string;
  /** Settings that change with it. */
  also?: Changes;
}

interface EntryProps {
  min?: number;
  max?: number;
  step?: number | 'any';
  pattern?: string;
  title?: string;
  list?: string;
  'aria-label'?: string;
  name: string;
  also?: Changes;
  type?: 'text' | 'number';
  placeholder?: string | number;
  class?: string;
}

/** Takes its value when it is left or Enter is pressed, and only if that is valid. */
export function Entry({ name, also, placeholder, type = 'text', ...attributes }: EntryProps) {
  const params = useParams();
  const input = useRef<HTMLInputElement>(null);
  const value = params.text(name) ?? '';
  useLayoutEffect(() => void (input.current!.value = value), [value]);
  const commit = () => input.current!.reportValidity() && params.set({ ...also, [name]: input.current!.value.trim() });
  return (
    <input
      ref={input}
      data-setting={name}
      {...({ ...attributes, type } as object)}
      placeholder={placeholder?.toString()}
      style={{ '--characters': (value || String(placeholder ?? '')).length }}
      onChange={commit}
    />
  );
}

export function Field({ label, unit, children }: { label: string; unit?: string; children: ComponentChildren }) {
  return (
    <label class="field">
      <span>
        {label}
        {unit && <span class="unit"> ({unit})</span>}
      </span>
      {children}
    </label>
  );
}

export function TextField({ label, unit, ...entry }: Named & EntryProps & { unit?: string }) {
  return (
    <Field label={label} unit={unit}>
      <Entry {...entry} />
    </Field>
  );
}

export function NumberField(props: Named & EntryProps & { unit?: string }) {
  return <TextField type="number" step="any" placeholder="auto" {...props} />;
}

export function Group({ label, unit, children }: { label: string; unit?: string; children: ComponentChildren }) {
  return (
    <div class="field" role="group" aria-label={label}>
      <span>
        {label}
        {unit && <span class="unit"> ({unit})</span>}
      </span>
      <div class="row">{children}</div>
    </div>
  );
}

/** `Params.range` reads it. */
export function RangeField({
  name,
  label,
  unit,
  also,
  step = 'any',
}: Named & { unit?: string; step?: EntryProps['step'] }) {
  return (
    <Group label={label} unit={unit}>
      <Entry
        type="number"
        step={step}
        name={`${name}Min`}
        also={also}
        placeholder="from"
        aria-label={`${label} from`}
      />
      <Entry type="number" step={step} name={`${name}Max`} also={also} placeholder="to" aria-label={`${label} to`} />
    </Group>
  );
}

type Options = Readonly<Partial<Record<string, string>>>;

/** `Params.choice` reads it. `value` is for a default other than the first option. */
export function Select({ name, label, also, options, value: chosen }: Named & { options: Options; value?: string }) {
  const params = useParams();
  return (
    <Field label={label}>
      <select
        data-setting={name}
        value={chosen ?? params.choice(name, options)}
        onChange={({ currentTarget }) => params.set({ ...also, [name]: currentTarget.value })}
      >
        {Object.entries(options).map(([value, text]) => (
          <option key={value} value={value}>
            {text}
          </option>
        ))}
      </select>
    </Field>
  );
}

/** A `Select` with all of its few options in sight. */
export function Switch({ name, label, also, options }: Named & { options: Options }) {
  const params = useParams();
  const chosen = params.choice(name, options);
  return (
    <Group label={label}>
      <div class="segments" data-setting={name}>
        {Object.entries(options).map(([value, text]) => (
          <button key={value} aria-pressed={value === chosen} onClick={() => params.set({ ...also, [name]: value })}>
            {text}
          </button>
        ))}
      </div>
    </Group>
  );
}

export function toggled<T>(list: readonly T[], item: T): T[] {
  return list.includes(item) ? list.filter((each) => each !== item) : [...list, item];
}

/** Any number of the options; `Params.texts` reads it. */
export function Toggles({ name, label, options }: Named & { options: readonly string[] }) {
  const params = useParams();
  const chosen = params.texts(name);
  return (
    <Group label={label}>
      <div class="segments" data-setting={name}>
        {options.map((value) => (
          <button
            key={value}
            aria-pressed={chosen.includes(value)}
            onClick={() => params.set({ [name]: toggled(chosen, value) })}
          >
            {value}
          </button>
        ))}
      </div>
    </Group>
  );
}

export function Check({ name, label }: Named) {
  const params = useParams();
  return (
    <label class="check">
      <input
        type="checkbox"
        data-setting={name}
        checked={params.flag(name)}
        onChange={() => params.set({ [name]: !params.flag(name) })}
      />
      {label}
    </label>
  );
}

interface SliderProps extends Named {
  unit?: string;
  value: number;
  min: number;
  max: number;
  step: number;
}

/** With a box beside it, for an exact value or one past its ends. */
export function Slider({ name, label, unit, value, ...range }: SliderProps) {
  const params = useParams();
  return (
    <Group label={label} unit={unit}>
      <input
        type="range"
        aria-label={`${label} slider`}
        {...range}
        value={value}
        onInput={({ currentTarget }) => params.set({ [name]: Number(currentTarget.valueAsNumber.toPrecision(6)) })}
      />
      <Entry type="number" step="any" name={name} placeholder={value} aria-label={label} class="in-use" />
    </Group>
  );
}
