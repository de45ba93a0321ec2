// Says what a template will do and what to wire where, and then does all of it.
import { useState } from "preact/hooks";
import { SECOND_OUTPUT_PINS } from "../../../../../modules/model/board/second-output.js";
import { TEMPLATES, type Template } from "../../../../../modules/model/speakers/templates.js";
import { messageOf, Refusal } from "../../../../../modules/util/errors.js";
import { readNumber } from "../../../../../modules/util/words.js";
import type { Client, Notes, PresetList } from "../../../../client/client.js";
import { deepOutputs } from "../../../../client/tweeters.js";
import { textOfCrossover } from "../../../speakers/advice.js";
import { nameOutputs } from "../../../speakers/pairs.js";
import { applySetUp, freeName, planSetUp, type SetUp } from "../../../speakers/set-up.js";
import type { Device } from "../../model/device.js";
import { misfit } from "../../model/fit.js";
import { Chip, Select, TextField } from "../controls.js";
import { ChangeDialog } from "../dialog.js";
import { SLOPE_NAMES } from "./crossover-fields.js";
import { capitalised, socketOf } from "./names.js";
import { MissingPin } from "./warnings.js";

function Wiring({ device, template }: { device: Device; template: Template }) {
  const clocks = ["bclkPin", "lrclkPin"].map((key) => device.pin(key) ?? "none");
  const data = device.pin(SECOND_OUTPUT_PINS.dac);
  return (
    <>
      <table>
        <thead>
          <tr>
            <th scope="col">Output</th>
            <th scope="col">Comes from</th>
            <th scope="col">Goes to the amplifier of the</th>
          </tr>
        </thead>
        <tbody>
          {template.drivers.map((driver, index) => (
            <tr key={driver}>
              <td>{index + 1}</td>
              <td>{socketOf(device, index, { outputs: 4 })}</td>
              <td>{driver}</td>
            </tr>
          ))}
        </tbody>
      </table>
      {data === undefined ? (
        <MissingPin />
      ) : (
        <p>
          You need a second DAC that takes no set-up, such as a PCM5102A, and two of one kind are
          best. Wire its DIN to GPIO {data}, with 10 kΩ from there to ground. Wire its other pins as
          the first one’s: BCK to GPIO {clocks[0]}, LCK to GPIO {clocks[1]}, and so on.
          {template.tweeters.length === 0 && " With one subwoofer, leave output 4 unconnected."}
        </p>
      )}
      {template.tweeters.length > 0 && (
        <p class="warning">
          Connect the tweeters only after this step, and only to outputs 3 and 4: those get the
          tweeter protection, while 1 and 2 play bass. Take the crossover from the tweeter’s data
          sheet, and start at a low volume.
        </p>
      )}
    </>
  );
}

function describeOutcome({ preset, isNew, speakers }: SetUp): string {
  const inverted = speakers.outputs?.flatMap(({ invert }, index) => (invert ? index : [])) ?? [];
  return [
    isNew
      ? `This makes the preset ${preset.name}, with a flat EQ, and switches to it.`
      : `This replaces the speaker settings of your preset ${preset.name}, and switches to it.`,
    inverted.length > 0
      ? `${capitalised(nameOutputs(inverted))} are inverted, or this slope would cancel at the crossover.`
      : "",
  ].join(" ");
}

interface Props {
  device: Device;
  list: PresetList;
  /** A key of `TEMPLATES`. */
  kind: string;
  onClose(): void;
}

export function TemplateDialog({ device, list, kind, onClose }: Props) {
  const template = TEMPLATES[kind] as Template;
  const [name, setName] = useState(freeName(list, kind));
  const [slope, setSlope] = useState("LR24");
  const [hertz, setHertz] = useState(`${template.hertz}`);
  const [isDisconnected, setDisconnected] = useState(false);

  function plan(presets: PresetList, tweeters: readonly number[]): SetUp {
    const crossover = textOfCrossover({ slope, frequency: readNumber(hertz, "hz") ?? Number.NaN });
    return planSetUp({ template, crossover, name: name.trim() }, presets, tweeters);
  }

  function objectionTo({ preset, lifted }: SetUp): string | undefined {
    if (device.pin(SECOND_OUTPUT_PINS.dac) === undefined)
      return "choose a pin for the second DAC first";
    if (lifted.length > 0 && !isDisconnected) return "disconnect the tweeters, and tick the box";
    return misfit(preset, list.functions);
  }

  let setUp: SetUp | undefined;
  let obstacle: string | undefined;
  try {
    setUp = plan(list, device.trial.tweeters.value);
    obstacle = objectionTo(setUp);
  } catch (error) {
    obstacle = messageOf(error);
  }

  async function change(client: Client): Promise<Notes> {
    const fresh = plan(await client.presets(), await client.tweeters());
    if (JSON.stringify(fresh) !== JSON.stringify(setUp)) {
      throw new Refusal("the device’s settings have changed meanwhile; look at this again");
    }
    device.trial.forget(fresh.preset.name);
    return [
      `preset ${fresh.preset.name} is set up and in use`,
      ...(await applySetUp(client, fresh)),
    ];
  }

  const deep = setUp ? deepOutputs(setUp.speakers, setUp.preset) : [];
  const isLow = template.tweeters.some((number) => deep.includes(number - 1));
  const lifted = setUp?.lifted.map((number) => number - 1) ?? [];
  return (
    <ChangeDialog
      device={device}
      title={template.title}
      verb="Set up"
      change={change}
      obstacle={obstacle}
      onClose={onClose}
    >
      <Wiring device={device} template={template} />
      <div class="row fields">
        <TextField label="Crossover at (Hz)" value={hertz} isNumber onInput={setHertz} />
        <Select<string> label="Slope" value={slope} choices={SLOPE_NAMES} onChange={setSlope} />
        <TextField label="Preset name" value={name} onInput={setName} />
      </div>
      {isLow && (
        <p class="warning">
          This crossover lets through more low notes than most tweeters survive.
        </p>
      )}
      {setUp && <p class="hint">{describeOutcome(setUp)}</p>}
      {lifted.length > 0 && (
        <div class="warning row">
          <p>
            This removes the tweeter protection from {nameOutputs(lifted)}, and plays bass there.
            Bass can destroy a tweeter.
          </p>
          <Chip checked={isDisconnected} onChange={setDisconnected}>
            No tweeter is connected there any more
          </Chip>
        </div>
      )}
    </ChangeDialog>
  );
}
