import type { Params } from '../state/location.js';
import { NumberField, RangeField, Select } from '../ui/fields.js';

const ZEROS = { FERMI: 'Fermi level', VBM: 'Valence band top', ABSOLUTE: 'Absolute' };

export function spectrumSettings(params: Params) {
  return { sigma: params.number('width'), zero: params.choice('zero', ZEROS), within: params.range('energy') };
}

/** `spectrumSettings` as the arguments of a DOS. */
export function dosSettings(params: Params) {
  const { within, ...rest } = spectrumSettings(params);
  return { ...rest, ...within };
}

export function SpectrumFields({ hasWidth = true }: { hasWidth?: boolean }) {
  return (
    <>
      {hasWidth && <NumberField name="width" label="Width σ" unit="eV" min={0} />}
      <RangeField name="energy" label="Energy" unit="eV" />
      <Select name="zero" label="Zero" options={ZEROS} also={{ energyMin: null, energyMax: null }} />
    </>
  );
}
