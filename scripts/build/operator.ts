import fs from "node:fs";
import path from "node:path";
import tailwind from "@tailwindcss/postcss";
import { build, type Plugin } from "esbuild";
import postcss from "postcss";

const PAGE = "components/operator/page";
const OUTPUT = "dist/operator";
/** A kiosk may have no Chinese font. Each is split by range, so a browser loads only what it shows. */
const FONTS = ["@fontsource-variable/inter", "@fontsource-variable/noto-sans-sc"];

const compileTailwind: Plugin = {
  name: "tailwind",
  setup(bundler) {
    bundler.onLoad({ filter: /page\.css$/ }, async ({ path: from }) => {
      const { css } = await postcss([tailwind()]).process(fs.readFileSync(from, "utf8"), { from });
      return { contents: FONTS.map((font) => `@import "${font}";`).join("") + css, loader: "css" };
    });
  },
};

/** The agent's own page: no Next.js, no inline script, nothing from another host. */
export async function buildOperator(): Promise<void> {
  fs.rmSync(OUTPUT, { recursive: true, force: true });
  await build({
    entryPoints: [`${PAGE}/main.tsx`, `${PAGE}/page.css`].map((source) => ({ in: source, out: "operator" })),
    outdir: OUTPUT,
    assetNames: "fonts/[name]",
    loader: { ".woff2": "file" },
    bundle: true,
    minify: true,
    format: "esm",
    target: ["chrome111", "firefox128", "safari16.4"],
    define: { "process.env.NODE_ENV": '"production"' },
    plugins: [compileTailwind],
    logLevel: "warning",
  });
  fs.copyFileSync(`${PAGE}/index.html`, `${OUTPUT}/index.html`);
  // The fonts' licence asks that it travel with them.
  for (const font of FONTS) {
    fs.copyFileSync(`node_modules/${font}/LICENSE`, `${OUTPUT}/fonts/${path.basename(font)}-LICENSE.txt`);
  }
}
