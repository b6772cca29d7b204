import { ScanBarcode } from "lucide-react";
import { Fragment, useEffect, useState } from "react";
import type { ScreenSettings } from "../../../core/live/settings.ts";
import { type LabelIdentity, readLabel } from "../../../core/scanner/label.ts";
import { spellControlCharacters } from "../../../core/scanner/separators.ts";
import type { Scan } from "../../../core/scanner/wedge.ts";
import { useKeys } from "../keys/use-keys.ts";
import { useWording, type Wording } from "../text/wording.ts";
import { Sheet } from "./sheet.tsx";

const KEYS_SHOWN = 48;
const MODIFIERS = ["Shift", "Control", "Alt", "AltGraph", "Meta"];

function factsOf(scan: Scan, { t }: Wording): [string, string][] {
  const { format, identity, fields } = readLabel(scan.text);
  const formats = { plain: t("plain"), gs1: "GS1", iso15434: "ISO 15434", damaged: t("damaged") };
  const endings = { enter: "Enter", tab: "Tab", suffix: t("suffix"), silence: t("silence") };
  const parts = Object.entries(identity) as [keyof LabelIdentity, string][];
  return [
    [t("read"), spellControlCharacters(scan.text)],
    [t("format"), [formats[format], ...fields.map(({ id, value }) => `(${id}) ${value}`)].join("  ")],
    ...parts.map(([name, value]): [string, string] => [t(name), value]),
    [t("endedBy"), endings[scan.endedBy]],
    [t("keyGap"), `${Math.round(scan.gapMs)} ms`],
  ];
}

/** The keys as they arrive, for a scanner whose scans are not recognised at all, and for finding a pedal's key. */
function useLastKeys(): string[] {
  const [keys, setKeys] = useState<string[]>([]);
  useEffect(() => {
    const note = ({ key, ctrlKey, altKey }: KeyboardEvent): void => {
      const name = `${ctrlKey ? "Ctrl+" : ""}${altKey ? "Alt+" : ""}${key === " " ? "Space" : key}`;
      if (!MODIFIERS.includes(key)) setKeys((last) => [...last, name].slice(-KEYS_SHOWN));
    };
    window.addEventListener("keydown", note, { capture: true });
    return () => window.removeEventListener("keydown", note, { capture: true });
  }, []);
  return keys;
}

export function ScannerSheet({ settings, onClose }: { settings: ScreenSettings["scanner"]; onClose(): void }) {
  const wording = useWording();
  const { t } = wording;
  const [scan, setScan] = useState<Scan>();
  const keys = useLastKeys();
  useKeys("sheet", {
    scan(scanned) {
      setScan(scanned);
      return true;
    },
  });
  const facts = [
    ...(scan ? factsOf(scan, wording) : []),
    [t("layout"), settings.layout],
    [t("lastKeys"), keys.join(" ") || "–"],
  ];
  return (
    <Sheet title={t("scannerTest")} onClose={onClose}>
      <p className="mb-3 flex items-center gap-3 text-op-muted text-xl low:text-lg">
        <ScanBarcode aria-hidden className="size-8 shrink-0 text-op-action" />
        {t("scannerHint")}
      </p>
      <dl
        aria-live="polite"
        className="grid grid-cols-[auto_1fr] text-lg *:border-op-line *:border-t *:py-2 low:text-base"
      >
        {facts.map(([name, value]) => (
          <Fragment key={name}>
            <dt className="pe-6 text-op-muted">{name}</dt>
            <dd className="op-code wrap-anywhere select-text whitespace-pre-wrap font-semibold">{value}</dd>
          </Fragment>
        ))}
      </dl>
    </Sheet>
  );
}
