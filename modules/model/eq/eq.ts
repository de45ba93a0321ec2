// The equaliser's settings, in the order in which they act.
import { Refusal } from "../../util/errors.js";
import { type Band, checkNumber, fitsRate, isOnSide, makeBand, type Side } from "./band.js";
import { splitLinkwitz } from "./cookbook.js";

export interface Eq {
  /** When false, nothing below acts and the audio is bit-perfect. */
  readonly enabled: boolean;
  readonly swap: boolean;
  readonly mono: boolean;
  /** How loud each channel's bass is in the other ear, in percent of its own. */
  readonly crossfeed: number;
  readonly bands: readonly Band[];
  /** In dB. */
  readonly preamp: number;
  /** How many dB louder the right is than the left. The quieter side is turned down. */
  readonly balance: number;
  readonly invertLeft: boolean;
  readonly invertRight: boolean;
}

export const MAX_BANDS_PER_CHANNEL = 20;

export const EQ_LIMITS = Object.freeze({
  crossfeed: Object.freeze({ min: 0, max: 100, unit: "%" }),
  preamp: Object.freeze({ min: -60, max: 30, unit: " dB" }),
  balance: Object.freeze({ min: -60, max: 60, unit: " dB" }),
});

export const SIDES: readonly Side[] = Object.freeze(["left", "right"]);

/** Changes nothing, so it is bit-perfect although it is enabled. */
export const FLAT_EQ: Eq = Object.freeze({
  enabled: true,
  swap: false,
  mono: false,
  crossfeed: 0,
  bands: Object.freeze([]),
  preamp: 0,
  balance: 0,
  invertLeft: false,
  invertRight: false,
});

export function checkSwitch(name: string, value: unknown): boolean {
  if (typeof value !== "boolean") throw new Refusal(`${name} must be true or false`);
  return value;
}

export function checkBandCount(bands: readonly Band[]): void {
  for (const side of SIDES) {
    const own = bands.filter((band) => isOnSide(band, side));
    const doubles = own.filter((band) => band.type === "linkwitz").length;
    if (own.length + doubles > MAX_BANDS_PER_CHANNEL) {
      const remark = doubles > 0 ? ", and a Linkwitz transform counts as two" : "";
      throw new Refusal(`a channel takes at most ${MAX_BANDS_PER_CHANNEL} bands${remark}`);
    }
  }
}

/** Fills in defaults and refuses what is out of range. To edit: `makeEq({ ...eq, preamp })`. */
export function makeEq(fields: Partial<Eq> = {}): Eq {
  const eq = { ...FLAT_EQ, ...fields };
  checkBandCount(eq.bands);
  return {
    enabled: checkSwitch("enabled", eq.enabled),
    swap: checkSwitch("swap", eq.swap),
    mono: checkSwitch("mono", eq.mono),
    crossfeed: checkNumber("crossfeed", eq.crossfeed, EQ_LIMITS.crossfeed),
    bands: eq.bands.map((band) => makeBand(band)),
    preamp: checkNumber("preamp", eq.preamp, EQ_LIMITS.preamp),
    balance: checkNumber("balance", eq.balance, EQ_LIMITS.balance),
    invertLeft: checkSwitch("invertLeft", eq.invertLeft),
    invertRight: checkSwitch("invertRight", eq.invertRight),
  };
}

/** As `makeEq`, for bands that `makeBand` has made. It spares XS's heap a second set of them. */
export function makeEqOf(fields: Partial<Eq>, bands: readonly Band[]): Eq {
  checkBandCount(bands);
  return { ...makeEq({ ...fields, bands: [] }), bands };
}

/** The factor of a gain in dB, which is negative when it is inverted. */
export function signedFactor(decibels: number, isInverted: boolean | undefined): number {
  return (isInverted ? -1 : 1) * 10 ** (decibels / 20);
}

/** What the preamp, the balance and the polarity multiply one side by. */
export function factorOfSide(eq: Eq, side: Side): number {
  return signedFactor(
    eq.preamp + trimOf(eq, side),
    side === "left" ? eq.invertLeft : eq.invertRight,
  );
}

/** What the balance does to one side, in dB. */
export function trimOf(eq: Eq, side: Side): number {
  return Math.min(0, side === "left" ? -eq.balance : eq.balance);
}

/** The second-order sections that one side runs at a rate. */
export function bandsInUse(eq: Eq, side: Side, rate: number): Band[] {
  return eq.bands
    .filter((band) => isOnSide(band, side) && fitsRate(band, rate))
    .flatMap(splitLinkwitz);
}

/** Indexes into `eq.bands` of those that lie above Nyquist at a rate. */
export function bandsLeftOut(eq: Eq, rate: number): number[] {
  return eq.bands.flatMap((band, index) => (fitsRate(band, rate) ? [] : [index]));
}

/** Whether samples are computed anew. If not, they are at most swapped or negated. */
export function isFiltering(eq: Eq, rate: number): boolean {
  const shapes = eq.mono || eq.crossfeed !== 0 || eq.preamp !== 0 || eq.balance !== 0;
  return eq.enabled && (shapes || eq.bands.some((band) => fitsRate(band, rate)));
}

export function isBitPerfect(eq: Eq, rate: number): boolean {
  return !eq.enabled || !(isFiltering(eq, rate) || eq.swap || eq.invertLeft || eq.invertRight);
}
