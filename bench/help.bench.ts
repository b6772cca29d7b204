import { execFileSync } from "node:child_process";
import { JIGLINE_BIN } from "../e2e/support/command.ts";
import { type Benchmark, timeInTurns } from "./benchmark.ts";

const benchmark: Benchmark = async ({ quick }) => {
  const { node, help } = await timeInTurns(quick ? 5 : 31, {
    node: () => execFileSync(process.execPath, ["-e", "0"]),
    help: () => execFileSync(process.execPath, [JIGLINE_BIN, "--help"]),
  });
  const detail = `${help.toFixed(0)} ms against ${node.toFixed(0)} ms`;
  return [{ name: "jigline --help", value: help / node, unit: "× node -e 0", atMost: 2, detail }];
};

export default benchmark;
