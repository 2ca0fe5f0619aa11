/** The columns of `md.stats`, in the order in which CONQUEST writes them. */
export const MD_QUANTITIES = [
  'POTENTIAL',
  'KINETIC',
  'THERMOSTAT',
  'BAROSTAT',
  'PV',
  'CONSERVED',
  'TEMPERATURE',
  'PRESSURE',
  'VOLUME',
] as const;
export type MdQuantity = (typeof MD_QUANTITIES)[number];
