// npm runs this for `npm install`, `npm pack`, `npm link` and an install from a git URL.
import { installAndBuild, npm } from "./install-and-build.js";

// `npm link` installs no packages, and a needless build would replace the files of a server that is running from them.
if (process.env.npm_command === "link") installAndBuild();
else npm(["run", "--silent", "build"]);
