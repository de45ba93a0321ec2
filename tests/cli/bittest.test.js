import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { mkdirSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { testSignal } from "#tools/bittest/signal.js";
import { assertFails, fileWith, succeed, succeedWithJson } from "../support/command.js";
import { scratchFile } from "../support/scratch.js";

describe("tactus bittest", () => {
  it("writes a file for each format, which SoX reads as the signal, and may be run again", async () => {
    const cwd = scratchFile("home");
    mkdirSync(cwd);
    assert.match(await succeed(["bittest"], { cwd }), /^wrote 18 files to tactus-bittest/);
    const { files } = await succeedWithJson(["bittest", "--out", join(cwd, "tactus-bittest")]);
    assert.equal(readdirSync(join(cwd, "tactus-bittest")).length, 18);
    for (const { path, ...format } of files.slice(0, 3)) {
      const read = execFileSync("sox", [path, "-r", "44100", "-t", "s32", "-"], { maxBuffer: 1e7 });
      assert.ok(read.equals(Buffer.from(testSignal(format).buffer)), path);
    }
  });

  it("has its files judged by tactus play, as they are and after SoX has halved one", async () => {
    const [{ path }] = (await succeedWithJson(["bittest", scratchFile("files")])).files;
    const passed = /^bit test +pass \(44\.1 kHz, 16-bit file\): every bit arrived/m;
    assert.match(await succeed(["play", path]), passed);
    const halved = scratchFile("halved.wav");
    execFileSync("sox", [path, "-b", "24", halved, "vol", "0.5"]);
    const { bitPerfect, bitTest } = await succeedWithJson(["play", halved]);
    assert.deepEqual([bitPerfect, bitTest.result, bitTest.causes], [true, "fail", ["volume"]]);
  });

  it("replaces another file only when forced, and until then writes nothing", async () => {
    const folder = scratchFile("music");
    mkdirSync(folder);
    const path = join(folder, "tactus-bittest-96000-24.wav");
    writeFileSync(path, "mine");
    await assertFails(["bittest", folder], /96000-24\.wav holds something else.*--force/);
    assert.deepEqual([readdirSync(folder).length, readFileSync(path, "utf8")], [1, "mine"]);
    await succeed(["bittest", folder, "--force"]);
    assert.equal(readFileSync(path).toString("latin1", 0, 4), "RIFF");
    await assertFails(["bittest", fileWith("notes", "")], /cannot make the folder .*notes/);
  });
});
