// `npm run docs`: writes the reference pages. A test fails while they differ from the source.
import fs from "node:fs";
import { referencePages } from "./reference-pages.ts";

for (const [file, text] of Object.entries(await referencePages())) fs.writeFileSync(file, text);
