// `npm test`: installs and builds what is out of date, then runs every check.
import { installAndBuild, npm } from "./install-and-build.js";

installAndBuild();
npm(["exec", "--no", "--", "tsx", "scripts/test/main.ts"], "inherit");
