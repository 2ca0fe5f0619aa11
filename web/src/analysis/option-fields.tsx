// The form of an analysis. Each value is kept in the address under the option's name, as the command line writes it.
import { useState } from 'preact/hooks';
import { useParams, type Params } from '../state/location.js';
import { Select, Slider, TextField } from '../ui/fields.js';
import type { AnalysisOption } from './analyses.js';

export const REPEATS = ';';

export function optionValuesOf(options: readonly AnalysisOption[], params: Params): { name: string; value: string }[] {
  return options.flatMap(({ name, isRepeatable }) => {
    const text = params.text(name) ?? '';
    return (isRepeatable ? text.split(REPEATS) : [text])
      .filter((each) => each.trim())
      .map((value) => ({ name, value: value.trim() }));
  });
}

export function OptionField({ option }: { option: AnalysisOption }) {
  const params = useParams();
  const { name, label, unit, placeholder, choices, suggestions, isRepeatable, default: usual } = option;
  const title = isRepeatable ? `${option.help} Put "${REPEATS}" between several.` : option.help;
  if (placeholder === null && usual === null)
    return <Select name={name} label={label} options={{ '': 'as it is', true: 'on', false: 'off' }} />;
  if (placeholder === null) {
    const isOn = (params.text(name) ?? usual) === 'true';
    const toggle = () => params.set({ [name]: String(!isOn) === (usual ?? 'false') ? null : String(!isOn) });
    return (
      <label class="check" title={title}>
        <input type="checkbox" data-setting={name} checked={isOn} onChange={toggle} />
        {label}
      </label>
    );
  }
  if (choices) {
    const shown = (choice: string) => choice.replaceAll('-', ' ');
    const others = choices.filter((choice) => choice !== usual).map((choice) => [choice, shown(choice)]);
    return (
      <Select name={name} label={label} options={{ '': shown(usual ?? 'automatic'), ...Object.fromEntries(others) }} />
    );
  }
  if (option.slider) {
    const [min, max] = option.slider;
    const value = params.number(name) ?? Number(usual ?? min);
    return <Slider {...{ name, label, value, min, max }} unit={unit ?? undefined} step={(max - min) / 80} />;
  }
  const isNumber = [unit, 'n', 'number', 'step'].includes(placeholder);
  const list = suggestions.length > 0 ? `suggestions-${name}` : undefined;
  return (
    <>
      <TextField
        {...{ name, label, title, list }}
        unit={unit ?? undefined}
        placeholder={usual ?? (isNumber ? (option.isRequired ? '' : 'auto') : placeholder)}
        class={usual === null ? undefined : 'in-use'}
        {...(isNumber && !isRepeatable && { type: 'number', step: 'any' })}
      />
      {list && (
        <datalist id={list}>
          {suggestions.map((value) => (
            <option key={value} value={value} />
          ))}
        </datalist>
      )}
    </>
  );
}

export function OptionFields({ options }: { options: readonly AnalysisOption[] }) {
  const params = useParams();
  const [showsAll, setShowsAll] = useState(false);
  const shown = options.filter(({ name, isAdvanced }) => showsAll || !isAdvanced || params.text(name));
  return (
    <>
      {shown.map((option) => (
        <OptionField key={option.name} option={option} />
      ))}
      {shown.length < options.length && (
        <button class="quiet" onClick={() => setShowsAll(true)}>
          More options
        </button>
      )}
    </>
  );
}
