// `npm start [-- FLAGS]`: installs and builds what is out of date, then runs `jigline demo` in this process.
import { installAndBuild } from "./install-and-build.js";

installAndBuild();
process.argv.splice(2, 0, "demo");
await import(new URL("../bin/jigline.js", import.meta.url).href);
