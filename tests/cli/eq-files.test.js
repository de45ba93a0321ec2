import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { storeEq } from "#modules/model/eq/stored.js";
import { parseEqFile } from "#modules/model/eq-text/parser.js";
import {
  CAMILLA_TWO_WAY,
  DSPI,
  GRAPHIC,
  HOUSE_CURVE,
  MEASUREMENT,
  MINIDSP,
  PEACE,
} from "../eq-files/samples.js";
import { assertFails, fileWith, succeed, succeedWithJson, tactus } from "../support/command.js";
import { scratchFile } from "../support/scratch.js";
import { assertNear, FULL_SCALE, sine } from "../support/signals.js";
import { readWav, writeWav } from "../support/wav.js";

async function imported(text, ...args) {
  const flash = `--flash=${scratchFile("flash.bin")}`;
  await succeed(["eq", "import", fileWith("eq.txt", text), "--sim", flash, ...args]);
  return (await succeedWithJson(["eq", "show", "--sim", flash])).eq;
}

describe("tactus eq import", () => {
  it("stores another program's file", async () => {
    assert.deepEqual(await imported(PEACE), { preamp: -4.5, bands: "PK 80 4 0.9" });
  });

  it("asks for what a file leaves open, and takes the answer", async () => {
    await assertFails(
      ["eq", "import", fileWith("a.txt", MINIDSP), "--sim"],
      /miniDSP.*--biquad-rate/,
    );
    assert.deepEqual(await imported(MINIDSP, "--biquad-rate=48k"), { bands: "PK 12000 -6.021 1" });
    const shelf = "Filter: ON LS Fc 90 Hz Gain -4 dB Q 0.7";
    assert.deepEqual(await imported(shelf, "--shelves=centre"), { bands: "LSC 90 -4 0.7" });
  });

  it("reads a piped file for the preset in use, and stores nothing that needs other outputs", async () => {
    const device = ["--sim", `--flash=${scratchFile("flash.bin")}`];
    const args = ["eq", "import", "-", ...device];
    await assertFails(args, /need a preset with outputs=4/, { input: CAMILLA_TWO_WAY });
    const input = "preset new four from=48k24 outputs=4\npreset use four\n";
    await succeed(["console", ...device], { input });
    assert.match(await succeed(args, { input: DSPI }), /"\[Sub\]" is on output 3/);
    assert.match(await succeed(["eq", "export", ...device]), /3=0\.5\*L\+0\.5\*R/);
  });

  it("says how to guard tweeters, until they are guarded", async () => {
    const device = ["--sim", `--flash=${scratchFile("flash.bin")}`];
    const type = (input) => succeed(["console", ...device], { input });
    const load = (input) => succeed(["eq", "import", "-", ...device], { input });
    await type("preset new four from=48k24 outputs=4\npreset use four\nspeakers tweeters 2\n");
    assert.match(await load(CAMILLA_TWO_WAY), /guard them with "speakers tweeters 2,3,4"/);
    await type("speakers tweeters 3,4\n");
    assert.doesNotMatch(await load(CAMILLA_TWO_WAY), /tweeter/);
    const highpass = (hertz) => `Filter: ON HPQ Fc ${hertz} Hz Q 0.7\n`;
    assert.match(await load(highpass(2000)), /2000 Hz is part of the EQ, which "eq off" removes/);
    assert.doesNotMatch(await load(highpass(20)), /tweeter/);
  });
});

describe("tactus play --eq", () => {
  it("splits a tone at the crossover of a CamillaDSP file", async () => {
    const out = scratchFile("drivers.wav");
    const wav = writeWav(sine(9600, 48000, 2000, 0.25), 48000, 24);
    const file = fileWith("two-way.yml", CAMILLA_TWO_WAY);
    await succeed(["play", wav, "--outputs", "4", "--eq", file, "--out", out]);
    const { samples } = await readWav(out);
    [-6.02, -6.02, -11.52, -11.52].forEach((decibels, output) => {
      const cycles = samples.subarray(4 * 4800, 4 * 7200).filter((_, i) => i % 4 === output);
      const level = Math.hypot(...cycles) / Math.sqrt(cycles.length / 2) / FULL_SCALE;
      assertNear(20 * Math.log10(level / 0.25), decibels, 0.02);
    });
  });

  it("names its own option when a file needs four outputs", async () => {
    for (const text of [CAMILLA_TWO_WAY, "Copy: 3=L 4=R\n"]) {
      const args = ["play", "--demo", "--eq", fileWith("four.txt", text)];
      await assertFails(args, /outputs 3 and 4 need --outputs 4 or --spdif\n/);
    }
  });
});

describe("tactus eq fit", () => {
  it("prints an EQ file with its error, and needs no device", async () => {
    const output = await succeed(["eq", "fit", "-", "--bands", "3"], { input: GRAPHIC });
    assert.match(output, /^# fitted 3 bands: the error is 0\.\d\d dB RMS/);
    assert.equal(parseEqFile(Buffer.from(output)).eq.bands.length, 3);
  });

  it("writes the EQ for a measurement and a target", async () => {
    const [room, target, out] = [
      fileWith("room.txt", MEASUREMENT),
      fileWith("house.txt", HOUSE_CURVE),
      scratchFile("eq.txt"),
    ];
    const report = await succeedWithJson([
      "eq",
      "fit",
      room,
      "--target",
      target,
      "--range=20-5k",
      "--out",
      out,
    ]);
    assert.deepEqual(storeEq(parseEqFile(readFileSync(out)).eq), report.eq);
    assert.ok(report.errorDb.rms < report.errorDb.before / 4);
    await assertFails(["eq", "fit", room, "--out", room], /overwrite the input/);
    await assertFails(["eq", "fit", room, "--bands", "21"], /1 to 20/, { code: 2 });
  });
});

describe("JSON for the command", () => {
  const PRESET = '{"name":"a","rates":[48000],"bits":[16]';

  it("is refused with the console's limit when it is deeply nested", async () => {
    const deep = `${PRESET},"uac":${"[".repeat(9000)}${"]".repeat(9000)}}`;
    await assertFails(["preset", "import", "-", "--sim"], /4 levels/, { input: deep });
    const backup = `{"format":"tactus-backup","version":1,"presets":[${deep}]}`;
    await assertFails(["restore", "-", "--sim"], /preset 1: .*4 levels/, { input: backup });
  });

  it("has an unknown field answered with JSON's names", async () => {
    const input = `${PRESET},"colour":1}`;
    await assertFails(
      ["preset", "import", "-", "--sim"],
      /"colour"; a preset has name, rates, bits.* eq/,
      { input },
    );
  });
});

describe("an over-long piped paste", () => {
  it("is refused without its rest being sent or run", async () => {
    const input = `eq import\n${"# a comment of some length, to fill the paste\nmute on\n".repeat(100000)}.\nmute\n`;
    const { code, stdout } = await tactus(["console", "--sim"], { input });
    assert.match(
      stdout,
      /error: a paste may have at most 32768 bytes and 1000 lines\ntactus> mute\n.*(off|not)/,
    );
    assert.ok(code === 1 && stdout.length < 40000, `${code}, ${stdout.length}`);
  });
});
