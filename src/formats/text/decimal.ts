/** Powers of ten up to here are exact, so one multiplication or division rounds correctly. */
const EXACT_POWER = 22;
const POWERS_OF_TEN = Float64Array.from({ length: EXACT_POWER + 1 }, (_, power) => Number(`1e${power}`));

/** Up to here, no partial product overflows or loses bits to underflow. */
const FAR_POWER = 250;
/** Splits a double into halves whose products are exact (Dekker). */
const SPLITTER = 2 ** 27 + 1;
const DOUBT = 2 ** -90;

/** Each power of ten as the nearest double and what that leaves over. They are worked out when first needed. */
const FAR_POWERS = new Float64Array(2 * (2 * FAR_POWER + 1));

function fillFarPower(exponent: number, at: number): void {
  const nearest = Number(`1e${exponent}`);
  const shift = 120 - Math.floor(Math.log2(nearest));
  const [over, under] = [exponent, -exponent].map((power) => 10n ** BigInt(Math.max(power, 0)));
  const exact = (over << BigInt(shift)) / under;
  FAR_POWERS[at] = nearest;
  FAR_POWERS[at + 1] = Number(exact - BigInt(nearest * 2 ** shift)) / 2 ** shift;
}

/** The double nearest to a power of ten (part 0), and what that leaves over (part 1). */
export function powerOfTen(exponent: number, part: 0 | 1): number {
  const at = 2 * (exponent + FAR_POWER);
  if (FAR_POWERS[at] === 0) fillFarPower(exponent, at);
  return FAR_POWERS[at + part];
}

function scaleFar(mantissa: number, exponent: number): number {
  if (mantissa > Number.MAX_SAFE_INTEGER || !(Math.abs(exponent) <= FAR_POWER)) return NaN;
  const power = powerOfTen(exponent, 0);
  const product = mantissa * power;
  const high = SPLITTER * mantissa - (SPLITTER * mantissa - mantissa);
  const low = mantissa - high;
  const powerHigh = SPLITTER * power - (SPLITTER * power - power);
  const powerLow = power - powerHigh;
  const rounding = high * powerHigh - product + high * powerLow + low * powerHigh + low * powerLow;
  const rest = rounding + mantissa * powerOfTen(exponent, 1);
  const value = product + (rest + product * DOUBT);
  return value === product + (rest - product * DOUBT) ? value : NaN;
}

/** A whole number times a power of ten, correctly rounded; NaN in the rare case that this cannot be sure to be. */
export function scaleDecimal(mantissa: number, exponent: number): number {
  // The factor tells V8 that this branch gives a double too. Without it, every result is boxed on the heap.
  if (mantissa > Number.MAX_SAFE_INTEGER || Math.abs(exponent) > EXACT_POWER) return 1 * scaleFar(mantissa, exponent);
  return exponent < 0 ? mantissa / POWERS_OF_TEN[-exponent] : mantissa * POWERS_OF_TEN[exponent];
}
