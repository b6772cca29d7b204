"use client";

import type { ReadingOptions } from "../../core/api/column-mapping.ts";
import { useViewer } from "../ui/viewer.tsx";
import { Choice, ChoiceGroup } from "./choice.tsx";

const FROM_THE_FILE = "As the file shows";
const DATE_ORDERS = [
  { value: "DMY", label: "Day first: 31/01/2026" },
  { value: "MDY", label: "Month first: 01/31/2026" },
  { value: "YMD", label: "Year first: 26/01/31" },
] as const;
const DECIMAL_MARKS = [
  { value: ".", label: "Point: 1,234.5" },
  { value: ",", label: "Comma: 1.234,5" },
] as const;
const ENCODINGS = [
  "windows-1250",
  "windows-1251",
  "windows-1252",
  "windows-1254",
  "macintosh",
  "cp850",
  "shift_jis",
  "gb18030",
  "big5",
  "euc-kr",
];

interface ReadingEditorProps {
  options: ReadingOptions;
  sheets: string[];
  onChange: (changes: ReadingOptions) => void;
}

export function ReadingEditor({ options, sheets, onChange }: ReadingEditorProps) {
  const site = useViewer().timeZone;
  const zones = [...new Set(["UTC", ...Intl.supportedValuesOf("timeZone")])];
  return (
    <ChoiceGroup legend="Reading the file">
      <Choice
        label="Date order"
        none={FROM_THE_FILE}
        options={DATE_ORDERS}
        value={options.dateOrder}
        onChange={(dateOrder) => onChange({ dateOrder })}
      />
      <Choice
        label="Decimal mark"
        none={FROM_THE_FILE}
        options={DECIMAL_MARKS}
        value={options.decimalMark}
        onChange={(decimalMark) => onChange({ decimalMark })}
      />
      <Choice
        label="Time zone"
        none={`The site's (${site})`}
        options={zones}
        value={options.timeZone}
        onChange={(timeZone) => onChange({ timeZone })}
      />
      {sheets.length === 0 && (
        <Choice
          label="Encoding"
          none={FROM_THE_FILE}
          options={ENCODINGS}
          value={options.encoding}
          onChange={(encoding) => onChange({ encoding })}
        />
      )}
      {sheets.length > 1 && (
        <Choice
          label="Sheet"
          none="The best fit"
          options={sheets}
          value={options.sheet}
          onChange={(sheet) => onChange({ sheet })}
        />
      )}
    </ChoiceGroup>
  );
}
