import type { Input } from '../api/graphql.js';
import type { Params } from '../state/location.js';
import { optionsOf } from '../text/format.js';
import { NumberField, RangeField, Select } from '../ui/fields.js';

export function windowOf(params: Params): Input<'Window'> | undefined {
  const steps = params.range('step');
  return steps && { from: steps.min, to: steps.max };
}

export function WindowField() {
  return <RangeField name="step" label="MD steps" step={1} />;
}

export function correlationSettings(params: Params) {
  const element = params.text('element');
  return {
    window: windowOf(params),
    maxLag: params.number('lag'),
    atoms: element ? { elements: [element] } : undefined,
  };
}

export function CorrelationFields({ elements = [] }: { elements?: readonly string[] }) {
  return (
    <>
      <WindowField />
      <NumberField name="lag" label="Longest lag" unit="fs" min={0} />
      {elements.length > 1 && <Select name="element" label="Atoms" options={{ '': 'All', ...optionsOf(elements) }} />}
    </>
  );
}
