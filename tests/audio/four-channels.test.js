// Four channels from the host, with no EQ, go to the four outputs.
import assert from "node:assert/strict";
import { joinPairs } from "#tools/wav/channels.js";
import { swap } from "../bittest/hosts.js";
import { playThroughFour, startDevice, takeOutputs } from "../support/device.js";
import { contains, largestStep, noise, sine, tone, withoutSilence } from "../support/signals.js";

const FORMAT = { rate: 48000, bits: 24 };

function startFour({ rate, bits }, conditions) {
  const preset = `preset new p rate=${rate / 1000}k bits=${bits} channels=4 outputs=4`;
  return startDevice({ commands: [preset, "preset use p"], conditions });
}

/** Plays through a fault of each kind that ends in a fade. */
async function playWithFaults(device, input, options) {
  const stream = await device.startStream([input], { ...FORMAT, ...options });
  await stream.run(options?.after ?? 30);
  for (const spoil of [{ lost: true }, { extraBytes: -6 }, { extraBytes: -360 }]) {
    await stream.spoil({ packets: 1, ...spoil });
    await stream.run(20.3);
  }
  await stream.spoil({ packets: 20, lost: true });
  const { framesSent } = await stream.run(120);
  await stream.runToEnd();
  await device.simulator.run(20);
  return { ...takeOutputs(device), recoveredAt: framesSent };
}

describe("four channels from the host", () => {
  for (const [rate, bits] of [
    [96000, 16],
    [44100, 24],
    [48000, 32],
  ]) {
    it(`are bit-perfect and aligned at ${rate} Hz and ${bits} bits`, async () => {
      const device = await startFour({ rate, bits }, { ppm: 300 });
      const [front, rear] = [1, 2].map((seed) => noise(rate / 5, bits, seed));
      const input = joinPairs(front, rear);
      const { first, second } = await playThroughFour(device, input, { rate, bits });
      assert.deepEqual([first, second].map(withoutSilence), [front, rear]);
      assert.equal(first.findIndex(Boolean), second.findIndex(Boolean));
    });
  }

  it("fade together at every fault", async () => {
    const device = await startFour(FORMAT);
    const front = tone(14400, 24, 48000);
    const { first, second, recoveredAt } = await playWithFaults(
      device,
      joinPairs(front, swap(front)),
    );
    assert.deepEqual(second, swap(first));
    assert.ok(contains(first, front.subarray(2 * recoveredAt)));
    assert.equal((await device.status()).malformedPackets, 2);
  });

  it("fade and are metered when only the rear has sound", async () => {
    const device = await startFour(FORMAT);
    const rear = tone(14400, 24, 48000).map((sample, i) => (i % 2 ? sample : 0));
    const { first, second } = await playWithFaults(device, joinPairs(new Int32Array(28800), rear));
    assert.ok(!first.some(Boolean));
    assert.ok(largestStep(second.subarray(second.findIndex(Boolean))) < 0.02);
    const { peakDb, rearPeakDb } = await device.status();
    assert.deepEqual([peakDb.right, rearPeakDb], [null, { left: null, right: -2.5 }]);
  });

  it("are resampled together for a host that ignores feedback", async () => {
    const device = await startFour(FORMAT, { ppm: 500 });
    const front = sine(72000, 48000, 200, 0.5).map((sample, i) => (i % 2 ? sample : -sample));
    const { first, second } = await playWithFaults(device, joinPairs(front, swap(front)), {
      followsFeedback: false,
      after: 1200,
    });
    assert.deepEqual(second, swap(first));
    assert.ok(
      second.subarray(2 * 48000, 2 * 50000).some((sample) => sample & 0xff),
      "is resampled",
    );
  });
});
