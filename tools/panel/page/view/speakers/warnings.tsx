// What is likely to be a mistake, each with its remedy.
import { useComputed } from "@preact/signals";
import type { ComponentChildren } from "preact";
import { describeMissingPin } from "../../../../../modules/model/board/second-output.js";
import {
  editOutputs,
  hasSource,
  hasSpeakers,
  SPEAKER_LIMITS,
} from "../../../../../modules/model/speakers/speakers.js";
import { TWEETER_RULE } from "../../../../../modules/model/speakers/tweeters.js";
import { roundTo } from "../../../../../modules/util/words.js";
import { trebleOutputs } from "../../../../client/tweeters.js";
import { cancellingOutputs, excessesOf, invertOutputs } from "../../../speakers/advice.js";
import { nameOutputs } from "../../../speakers/pairs.js";
import type { Device } from "../../model/device.js";
import { figure } from "../controls.js";
import { capitalised } from "./names.js";
import { markTweeters } from "./tweeters.js";

interface WarningProps {
  remedy: string;
  onRemedy(): unknown;
  children: ComponentChildren;
}

function Warning({ remedy, onRemedy, children }: WarningProps) {
  return (
    <div class="warning row">
      <p>{children}</p>
      <button type="button" onClick={onRemedy}>
        {remedy}
      </button>
    </div>
  );
}

function Silenced({ device: { trial } }: { device: Device }) {
  const indexes = trial.silenced.value.map((number) => number - 1);
  if (indexes.length === 0) return null;
  return (
    <p class="problem">
      The tweeter protection keeps {nameOutputs(indexes)} silent. A tweeter needs {TWEETER_RULE}.
    </p>
  );
}

function Unmarked({ device }: { device: Device }) {
  const { trial, speakers: editor } = device;
  const isUnmarked = (index: number): boolean => !trial.tweeters.value.includes(index + 1);
  const indexes = trebleOutputs(editor.draft, editor.preset).filter(isUnmarked);
  if (indexes.length === 0) return null;
  return (
    <Warning remedy="Protect the tweeters" onRemedy={() => markTweeters(device, indexes)}>
      If there are tweeters on {nameOutputs(indexes)}, an edit or another preset could send them
      bass.
    </Warning>
  );
}

function Cancelling({ device: { speakers: editor } }: { device: Device }) {
  const indexes = cancellingOutputs(editor.draft, editor.preset);
  if (indexes.length === 0) return null;
  return (
    <Warning
      remedy={`Flip the polarity of ${nameOutputs(indexes)}`}
      onRemedy={() => editor.change((speakers) => invertOutputs(speakers, indexes))}
    >
      The sum has a dip at the crossover: with this slope and polarity, the two sides cancel.
    </Warning>
  );
}

/** All outputs go down alike, which keeps their balance. */
function Clipping({ device: { trial, speakers: editor } }: { device: Device }) {
  const excesses = useComputed(() => {
    const sound = trial.played.value;
    const isEdited = trial.hearing.value === "draft" && hasSpeakers(sound.speakers);
    return isEdited ? excessesOf(sound, editor.preset) : [];
  }).value;
  const indexes = excesses.flatMap((excess, index) => (excess > 0 ? index : []));
  if (indexes.length === 0) return null;
  const cut = Math.max(...excesses);
  const lower = (): void =>
    editor.change((speakers) => {
      const all = [...excesses.keys()].filter((at) => hasSource(speakers, at, editor.preset));
      return editOutputs(speakers, all, ({ gain = 0 }) => ({
        gain: Math.max(roundTo(gain - cut, 3), SPEAKER_LIMITS.gain.min),
      }));
    });
  return (
    <Warning remedy={`Lower all outputs by ${figure(cut, 1)} dB`} onRemedy={lower}>
      {capitalised(nameOutputs(indexes))} can clip at full volume. A limiter prevents that too.
    </Warning>
  );
}

export function MissingPin() {
  return (
    <p class="problem">
      This board has no pin for outputs 3 and 4. Choose a free GPIO under Pins and parts on{" "}
      <a href="#board">the Board page</a>: <code>secondDataPin</code> for a second DAC, or{" "}
      <code>spdifPin</code> for S/PDIF.
    </p>
  );
}

export function WiringWarnings({ device }: { device: Device }) {
  const hasPin = (key: string): boolean => device.pin(key) !== undefined;
  return (
    <div class="warnings" role="status" aria-label="Warnings on the wiring">
      {describeMissingPin(device.speakers.preset, hasPin) && <MissingPin />}
      <Silenced device={device} />
      <Unmarked device={device} />
    </div>
  );
}

export function SoundWarnings({ device }: { device: Device }) {
  return (
    <div class="warnings" role="status" aria-label="Warnings on the sound">
      <Cancelling device={device} />
      <Clipping device={device} />
    </div>
  );
}
