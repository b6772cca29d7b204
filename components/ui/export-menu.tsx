"use client";

import { Download } from "lucide-react";
import { useSearchParams } from "next/navigation";
import { Button } from "./button.tsx";
import { Menu, MenuItem } from "./menu.tsx";

const FORMATS = { csv: "CSV", jsonl: "JSON Lines" };

/** Downloads all that the URL's filters match. `href` is the export's address, with any filter that the page fixes. */
export function ExportMenu({ href }: { href: string }) {
  const filters = useSearchParams();
  const [path, fixed] = href.split("?");

  function hrefFor(format: string): string {
    const query = new URLSearchParams([...new URLSearchParams(fixed), ...filters]);
    for (const key of ["cursor", "limit"]) query.delete(key);
    query.set("format", format);
    return `${path}?${query}`;
  }

  return (
    <Menu
      trigger={
        <Button>
          <Download /> Export
        </Button>
      }
    >
      {Object.entries(FORMATS).map(([format, label]) => (
        <MenuItem key={format} asChild>
          <a download href={hrefFor(format)}>
            {label}
          </a>
        </MenuItem>
      ))}
    </Menu>
  );
}
