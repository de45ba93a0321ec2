import assert from "node:assert/strict";
import { HEADPHONES } from "../client/support.js";
import { succeed, succeedWithJson } from "../support/command.js";
import { scratchFile } from "../support/scratch.js";
import { assertAccessible, button, openPanel, overhangs, presetButton, shows } from "./browser.js";

async function tabTo(page, target, key = "Tab") {
  await target.waitFor();
  for (let presses = 0; presses < 60; presses++) {
    if (await target.evaluate((element) => element === document.activeElement)) return;
    await page.keyboard.press(key);
  }
  assert.fail(`${key} does not reach ${target}`);
}

async function press(page, ...keys) {
  for (const key of keys) await page.keyboard.press(key);
}

function brightness(page) {
  return page.evaluate(() => Number(/\d+/.exec(getComputedStyle(document.body).backgroundColor)));
}

describe("the panel for everyone", () => {
  it("does a whole job by keyboard alone", async () => {
    const flash = `--flash=${scratchFile("flash.bin")}`;
    const { page, panel } = await openPanel({ args: [flash] });
    await tabTo(page, button(page, "New preset"));
    await press(page, "Enter");
    await page.getByRole("dialog").waitFor();
    await press(page, ..."desk", "Enter");
    await tabTo(page, presetButton(page, "desk"));
    await press(page, "Space");
    await shows(page, "Saved in desk");

    await tabTo(page, button(page, "Add band"));
    await press(page, "Enter", "Enter");
    await tabTo(page, page.getByRole("slider", { name: "Band 2" }), "Shift+Tab");
    await press(page, "Delete");
    const band = page.getByRole("slider", { name: "Band 1" });
    await band.and(page.locator(":focus")).waitFor({ timeout: 5000 });
    await press(page, "ArrowDown", "ArrowDown", "ArrowRight", "PageUp");
    await tabTo(page, page.getByLabel("Preamp"));
    await press(page, "Control+a", ..."-2,5", "Enter");
    await tabTo(page, button(page, "Save"), "Shift+Tab");
    await press(page, "Enter");
    await shows(page, "Saved in desk");
    await panel.close();
    const stored = "Preamp: -2.5 dB\nFilter 1: ON PK Fc 1060 Hz Gain -1 dB Q 1.2\n";
    assert.equal(await succeed(["eq", "export", flash]), stored);
  });

  it("sets up and tunes two-way speakers by keyboard alone", async () => {
    const flash = `--flash=${scratchFile("flash.bin")}`;
    const { page, panel } = await openPanel({ args: [flash] });
    const use = (target, ...keys) => tabTo(page, target).then(() => press(page, ...keys));
    await use(page.getByRole("link", { name: "Speakers", exact: true }), "Enter");
    await use(page.getByRole("button", { name: /^Two-way/ }), "Enter");
    await use(page.getByLabel("Crossover at (Hz)"), "Control+a", ..."1800", "Enter");
    await shows(page.locator("main:not(.away)"), /^Saved in two-way$/);

    await use(page.getByRole("button", { name: /^Output 3:/ }), "Space");
    await use(page.getByLabel("Gain (dB)"), "Control+a", ..."-4", "Enter");
    await use(page.getByRole("checkbox", { name: "Limiter" }), "Space");
    await tabTo(page, button(page, "Save"), "Shift+Tab");
    await press(page, "Enter");
    await shows(page, /^Saved in two-way$/);
    await panel.close();
    const { speakers } = await succeedWithJson(["speakers", flash]);
    const tweeter = { source: "R", highpass: "LR24 1800", gain: -4, limit: -1 };
    assert.deepEqual(speakers.outputs[3], tweeter);
  });

  it("fits a phone, and passes axe's checks in light and dark", async () => {
    const { page } = await openPanel({ viewport: { width: 320, height: 640 }, hasTouch: true });
    await page.setInputFiles("input[type=file]", HEADPHONES);
    await shows(page, "Altered by EQ");
    for (const isEditing of [false, true]) {
      if (isEditing) await button(page, "New preset").tap();
      assert.deepEqual(await overhangs(page), []);
      for (const colorScheme of ["light", "dark"]) {
        await page.emulateMedia({ colorScheme });
        assert.equal((await brightness(page)) > 128, colorScheme === "light");
        await assertAccessible(page);
      }
    }
  });
});
