export const EOS_MODELS = ['BIRCH_MURNAGHAN', 'MURNAGHAN', 'VINET'] as const;
export type EosModel = (typeof EOS_MODELS)[number];

export const EOS_MODEL_NAMES: Readonly<Record<EosModel, string>> = {
  BIRCH_MURNAGHAN: 'Birch–Murnaghan',
  MURNAGHAN: 'Murnaghan',
  VINET: 'Vinet',
};

/** At the minimum: V₀, E₀, B₀ and B′. */
export interface EosParameters {
  readonly volume: number;
  readonly energy: number;
  readonly bulkModulus: number;
  readonly bulkModulusDerivative: number;
}

/** (E − E₀) / (B₀ V₀), of V / V₀ and B′. */
const SHAPES: Readonly<Record<EosModel, (ratio: number, derivative: number) => number>> = {
  BIRCH_MURNAGHAN(ratio, derivative) {
    const strain = ratio ** (-2 / 3) - 1;
    return (9 / 16) * strain ** 2 * (2 + (derivative - 4) * strain);
  },
  MURNAGHAN(ratio, derivative) {
    return (Math.expm1((1 - derivative) * Math.log(ratio)) / (derivative - 1) + ratio - 1) / derivative;
  },
  VINET(ratio, derivative) {
    const stretch = 1.5 * (derivative - 1) * (Math.cbrt(ratio) - 1);
    return (-4 / (derivative - 1) ** 2) * (Math.expm1(-stretch) + stretch * Math.exp(-stretch));
  },
};

export function eosEnergy(model: EosModel, parameters: EosParameters, at: number): number {
  const { volume, energy, bulkModulus, bulkModulusDerivative } = parameters;
  return energy + bulkModulus * volume * SHAPES[model](at / volume, bulkModulusDerivative);
}
