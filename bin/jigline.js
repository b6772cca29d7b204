#!/usr/bin/env node
import fs from "node:fs";

const args = process.argv.slice(2);
const help = new URL("../dist/help.txt", import.meta.url);
const main = new URL("../dist/cli.js", import.meta.url);

if (!fs.existsSync(main)) {
  console.error('Jigline is not built. Run "npm run build" in its folder, or install it without --ignore-scripts.');
  process.exitCode = 1;
} else if (args.length === 1 && /^(--help|-h)$/.test(args[0]) && fs.existsSync(help)) {
  // The build writes this from the command table, so that help costs no more than starting Node.
  fs.writeSync(1, fs.readFileSync(help));
} else {
  await import(main.href);
}
