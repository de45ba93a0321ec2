// `npm test [-- FILE... MOCHA-OPTIONS]`, and with --quick `npm run test:quick`.
import { spawn } from "node:child_process";
import { once } from "node:events";
import { buildSimulator } from "../build/simulator.js";
import { runProgram } from "../errors.js";
import { requirePackages, TEST_PACKAGES, XTENSA_PACKAGES } from "./packages.js";

/** These wait on the wall clock, and the rest on the processor, so the two run side by side. */
const IN_REAL_TIME = "tests/{cli,client,linux,panel}/*.test.js";

/** Two halves that need nothing but the compiler, and take about as long as each other. */
const QUICK = [
  ["tests/audio/@(latency|resident|safety|volume).test.js"],
  [
    "tests/@(descriptor-checker|dev|presets)/*.test.js",
    "tests/*/@(typing|preload|stored).test.js",
    "tests/eq/@(forms|parser|response).test.js",
    "tests/usb/@(descriptors|requests|standard-requests).test.js",
  ],
];

/** Resolves to whether it passed, and to its output if that was `held` back. */
async function mocha(args: string[], { held = false } = {}): Promise<[boolean, string]> {
  const child = spawn("node_modules/.bin/mocha", args, { stdio: held ? "pipe" : "inherit" });
  const output: Buffer[] = [];
  for (const stream of [child.stdout, child.stderr])
    stream?.on("data", (text) => output.push(text));
  const [code] = await once(child, "close");
  return [code === 0, Buffer.concat(output).toString()];
}

await runProgram(async () => {
  // The tests fill large buffers in short-lived programs, and huge pages spare them page faults.
  process.env.GLIBC_TUNABLES ??= "glibc.malloc.hugetlb=1";
  const isQuick = process.argv.includes("--quick");
  const args = process.argv.slice(2).filter((arg) => arg !== "--quick");
  const isWholeSuite = !isQuick && !args.some((arg) => /^(\.\/)?tests/.test(arg));
  if (isWholeSuite) requirePackages([...TEST_PACKAGES, ...XTENSA_PACKAGES]);
  await buildSimulator("release");
  await buildSimulator("sanitized");
  const whole = [["tests/**/*.test.js", "--ignore", IN_REAL_TIME], [IN_REAL_TIME]];
  const parts = isQuick ? QUICK : isWholeSuite ? whole : [[]];
  const runs = parts.map((files, index) => mocha([...files, ...args], { held: index > 0 }));
  for (const [hasPassed, output] of await Promise.all(runs)) {
    process.stdout.write(output);
    if (!hasPassed) process.exitCode = 1;
  }
});
