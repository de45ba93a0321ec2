import { useState } from "preact/hooks";
import { FLAT_EQ } from "../../../../modules/model/eq/eq.js";
import { newPreset } from "../../../../modules/model/preset/fields.js";
import { portsOf } from "../../../../modules/model/preset/ports.js";
import {
  BIT_DEPTHS,
  type Formats,
  MAX_LATENCY,
  MIN_LATENCY,
  type Preset,
  RATES,
} from "../../../../modules/model/preset/preset.js";
import { checkSoundLoad } from "../../../../modules/model/speakers/load.js";
import { hasSpeakers } from "../../../../modules/model/speakers/speakers.js";
import type { Demand } from "../../../../modules/model/usb/function.js";
import { Refusal } from "../../../../modules/util/errors.js";
import type { Client, Notes } from "../../../client/client.js";
import type { Device } from "../model/device.js";
import { misfit } from "../model/fit.js";
import { sentence } from "../model/notices.js";
import { Chip, Select, TextField } from "./controls.js";
import { type Change, ChangeDialog } from "./dialog.js";
import { PortFields } from "./preset-ports.js";

/** Each is the `uac` and `feedbackBytes` of a preset. */
const CLASSES = {
  "1 3": "UAC1: every host",
  "2 4": "UAC2: Windows, Linux",
  "2 3": "UAC2: macOS, Linux",
};
const FEEDBACK = { mclk: "Measured clock", fifo: "Buffer fill alone" };

export interface Subject {
  preset: Preset;
  isNew: boolean;
}

interface FormatProps {
  legend: string;
  field: "rates" | "bits";
  offered: readonly number[];
  label(value: number): string;
  formats: Formats;
  functions: readonly Demand[];
  onChange(formats: Formats): void;
}

/** What could not be added to the formats chosen so far is greyed out, with the firmware's reason. */
function FormatChoice({
  legend,
  field,
  offered,
  label,
  formats,
  functions,
  onChange,
}: FormatProps) {
  const chosen = formats[field];
  const reasonAgainst = (value: number): string | undefined => {
    const least = { ...formats, rates: [...formats.rates, 44100], bits: [...formats.bits, 16] };
    return chosen.includes(value) ? undefined : misfit({ ...least, [field]: [value] }, functions);
  };
  const toggle = (value: number): number[] =>
    offered.filter((each) => chosen.includes(each) !== (each === value));
  const firstReason = offered.map(reasonAgainst).find((reason) => reason);
  return (
    <fieldset>
      <legend>{legend}</legend>
      <div class="row">
        {offered.map((value) => (
          <Chip
            key={value}
            checked={chosen.includes(value)}
            disabled={reasonAgainst(value) !== undefined}
            title={reasonAgainst(value)}
            onChange={() => onChange({ ...formats, [field]: toggle(value) })}
          >
            {label(value)}
          </Chip>
        ))}
      </div>
      {firstReason && <p class="hint">{sentence(firstReason)}</p>}
    </fieldset>
  );
}

interface Props {
  device: Device;
  functions: readonly Demand[];
  subject: Subject;
  onClose(): void;
}

export function PresetDialog({ device, functions, subject: { preset, isNew }, onClose }: Props) {
  const { trial } = device;
  const [name, setName] = useState(preset.name);
  const [formats, setFormats] = useState<Formats>(preset);
  const [latency, setLatency] = useState(String(preset.latency));
  const [feedback, setFeedback] = useState(preset.feedback);
  const [usbClass, setClass] = useState(`${preset.uac} ${preset.feedbackBytes}`);
  const [isDeleting, setDeleting] = useState(false);
  // A copy without its crossovers would play everything on every output.
  const [copiesSpeakers, setCopiesSpeakers] = useState(true);
  const { speakers } = trial.saved.value;
  const hasPorts = trial.knowsSpeakers.value;
  const isComplete = formats.rates.length * formats.bits.length > 0;

  /** It names every port, so that one which is plain again is changed too. */
  function read(): Preset {
    if (name.trim() === "") throw new Refusal("give the preset a name");
    if (!isComplete) throw new Refusal("choose at least one rate and one depth");
    const [uac = "", feedbackBytes = ""] = usbClass.split(" ");
    const [rate, bits] = [formats.rates.join("/"), formats.bits.join("/")];
    const fields = { rate, bits, uac, latency, feedback, feedbackBytes };
    return { ...newPreset(name.trim(), Object.entries(fields)), ...(hasPorts && portsOf(formats)) };
  }

  async function create(client: Client): Promise<Notes> {
    const made = read();
    if (!copiesSpeakers || !hasSpeakers(speakers)) return client.createPreset(made);
    checkSoundLoad(FLAT_EQ, speakers, made);
    const notes = await client.createPreset(made);
    await client.importPreset({ ...made, speakers });
    return notes;
  }

  async function remove(client: Client): Promise<Notes> {
    const notes = await client.deletePreset(preset.name);
    trial.forget(preset.name);
    return [`deleted preset ${preset.name}`, ...notes];
  }

  const deleteButton = (submit: (change: Change) => void) => (
    <button
      type="button"
      class="danger"
      onClick={() => (isDeleting ? submit(remove) : setDeleting(true))}
    >
      {isDeleting ? "Delete it, its EQ and speakers?" : "Delete"}
    </button>
  );
  const choice = { formats, functions, onChange: setFormats };
  return (
    <ChangeDialog
      device={device}
      title={isNew ? "New preset" : `Edit ${preset.name}`}
      verb={isNew ? "Create" : "Save"}
      change={isNew ? create : (client) => client.updatePreset(read())}
      obstacle={isComplete ? misfit(formats, []) : undefined}
      extra={isNew ? undefined : deleteButton}
      onClose={onClose}
    >
      {isNew && <TextField label="Name" value={name} onInput={setName} />}
      <FormatChoice
        legend="Sample rates"
        field="rates"
        offered={RATES}
        label={(rate) => `${rate / 1000} kHz`}
        {...choice}
      />
      <FormatChoice
        legend="Bit depths"
        field="bits"
        offered={BIT_DEPTHS}
        label={(bits) => `${bits} bits`}
        {...choice}
      />
      {hasPorts && (
        <PortFields ports={formats} onChange={(ports) => setFormats({ ...formats, ...ports })} />
      )}
      <div class="row fields">
        <TextField
          label={`Latency (${MIN_LATENCY} to ${MAX_LATENCY} ms)`}
          value={latency}
          isNumber
          onInput={setLatency}
        />
        <Select<string> label="USB class" value={usbClass} choices={CLASSES} onChange={setClass} />
        <Select<Preset["feedback"]>
          label="Feedback"
          value={feedback}
          choices={FEEDBACK}
          onChange={setFeedback}
        />
      </div>
      {isNew && hasSpeakers(speakers) && (
        <div class="row">
          <Chip checked={copiesSpeakers} onChange={setCopiesSpeakers}>
            Copy the speaker settings
          </Chip>
        </div>
      )}
    </ChangeDialog>
  );
}
