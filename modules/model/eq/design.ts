// Turns an EQ into the bytes of a dsp_eq_settings_t (native/dsp/dsp_eq.h).
import type { Band } from "./band.js";
import { BAND_BYTES, writeBand, writeFloats } from "./band-design.js";
import { crossfeedShare, crossfeedStep } from "./crossfeed.js";
import { bandsInUse, type Eq, FLAT_EQ, factorOfSide, isFiltering, SIDES } from "./eq.js";

const FADE_SECONDS = 0.02;
const HEAD_BYTES = 60;

export interface ChannelPlan {
  /** Second-order sections that fit the rate. */
  readonly bands: readonly Band[];
  /** A factor. */
  readonly gain: number;
  /** For a loudspeaker's output: its shares of the four inputs. */
  readonly mix?: readonly number[];
}

/** Settings for two channels, with no routing but their mixes. */
export function designPair(channels: readonly ChannelPlan[], rate: number): ArrayBuffer {
  const bands = channels.flatMap((channel) => channel.bands);
  const bytes = new ArrayBuffer(HEAD_BYTES + bands.length * BAND_BYTES);
  const view = new DataView(bytes);
  view.setUint32(0, Math.round(FADE_SECONDS * rate), true);
  channels.forEach((channel, index) => {
    view.setUint8(4 + index, channel.bands.length);
    writeFloats(view, 8 + 4 * index, [channel.gain]);
    writeFloats(view, 28 + 16 * index, [...(channel.mix ?? [])]);
  });
  bands.forEach((band, index) => {
    writeBand(view, HEAD_BYTES + index * BAND_BYTES, band, rate);
  });
  return bytes;
}

/** Settings for one rate. Bands above Nyquist are left out: `bandsLeftOut` names them. */
export function designEq(wanted: Eq, rate: number): ArrayBuffer {
  const eq = wanted.enabled ? wanted : FLAT_EQ;
  const channels = SIDES.map((side) => ({
    bands: bandsInUse(eq, side, rate),
    gain: factorOfSide(eq, side),
  }));
  const bytes = designPair(channels, rate);
  const view = new DataView(bytes);
  view.setUint8(6, Number(eq.swap));
  view.setUint8(7, Number(!isFiltering(eq, rate)));
  writeFloats(view, 16, [eq.mono ? 0.5 : 0, crossfeedShare(eq), crossfeedStep(rate)]);
  return bytes;
}
