// Turns a band into the bytes of a dsp_eq_band_t (native/dsp/dsp_eq_bands.h).
import type { Band } from "./band.js";
import { prototypeOf } from "./prototype.js";

export const BAND_BYTES = 24;
export const BLOCKS_PER_SECOND = 4000;

/** The forms of a dsp_eq_band_t. */
const UNITY = 0;
const SCALED = 1;
const FINE_UNITY = 2;
const FINE_NO_DC = 3;
const FINE_SCALED = 4;

/** Under a full-scale tone, rounding adds up to -155 dBFS times this gain, here -141 dBFS. */
const MOST_NOISE_GAIN = 25;

export function writeFloats(view: DataView, offset: number, values: number[]): void {
  for (let i = 0; i < values.length; i++) view.setFloat32(offset + 4 * i, values[i] ?? 0, true);
}

/** Whether a band would be noisy, and its states move little enough in a block for that to be mended. */
function needsFineForm(
  bandStep: number,
  lowStep: number,
  fromBand: number,
  fromHigh: number,
  rate: number,
): boolean {
  const memory = (1 / bandStep + 1 / lowStep) / 2;
  const noiseGain = memory * (fromBand ** 2 + fromHigh ** 2 * (1 + lowStep / bandStep));
  const slowestStep = Math.min(lowStep, Math.sqrt(bandStep * lowStep));
  return noiseGain > MOST_NOISE_GAIN && slowestStep * rate < BLOCKS_PER_SECOND;
}

/** Writes a dsp_eq_band_t whose response is the band's prototype. */
export function writeBand(view: DataView, offset: number, band: Band, rate: number): void {
  const [n2, n1, n0, d2, d1, d0] = prototypeOf(band, rate);
  const scale = d2 + d1 + d0;
  // The steps' product sets the frequency, so the second makes up for the first one's rounding.
  const bandStep = Math.fround((2 * d1) / scale);
  const lowStep = (4 * d0) / scale / bandStep;
  const fromInput = n0 / d0;
  const fromBand = n1 / d1 - fromInput;
  const fromHigh = (n2 + n1 - fromInput * (d2 + d1)) / scale;
  let form = fromInput === 1 ? UNITY : SCALED;
  if (needsFineForm(bandStep, lowStep, fromBand, fromHigh, rate)) {
    if (fromInput === 1) form = FINE_UNITY;
    else form = fromInput === 0 ? FINE_NO_DC : FINE_SCALED;
  }
  view.setUint32(offset, form, true);
  writeFloats(view, offset + 4, [bandStep, lowStep, fromInput, fromBand, fromHigh]);
}
