"use client";

import { CheckboxListField, type Option } from "../ui/fields.tsx";

/** A lone checkbox gives its value or false, and several give a list. */
export function chosenIds(ticked: string[] | string | false): string[] {
  return [ticked || []].flat();
}

/** The field `station_ids`. */
export function StationChoice({ label, stations }: { label: string; stations: Option[] }) {
  return (
    <div className="max-h-72 overflow-y-auto">
      <CheckboxListField
        name="station_ids"
        label={label}
        options={stations}
        hint={stations.length === 0 ? "There is no station to choose. Add one under Stations." : undefined}
        validate={(ticked) => (chosenIds(ticked).length > 0 ? undefined : "Choose at least one station.")}
      />
    </div>
  );
}
