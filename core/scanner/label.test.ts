import fc from "fast-check";
import { expect, test } from "vitest";
import { readLabel } from "./label.ts";
import { EOT, GS, RS } from "./separators.ts";

const GTIN = "09506000134352";
const UNIT = { serial_number: "SN-7", part_number: GTIN, batch_number: "L42" };

test.each([
  ["a separator", `01${GTIN}10L42${GS}21SN-7`],
  ["a symbology mark", `]d201${GTIN}1725123110L42${GS}21SN-7`],
  ["a leading separator", `${GS}01${GTIN}21SN-7${GS}10L42`],
  ["a spelled separator", `01${GTIN}10L42<GS>21SN-7`],
  ["brackets", `(01)${GTIN}(10)L42(21)SN-7`],
  ["a weight between its fields", `01${GTIN}310300012510L42${GS}21SN-7`],
])("a GS1 label with %s fills serial, part and batch", (_, text) => {
  expect(readLabel(text)).toMatchObject({ format: "gs1", identity: UNIT });
});

test("the maker's own part number is preferred to the GTIN", () => {
  expect(readLabel(`01${GTIN}240PB-100${GS}21A`).identity).toEqual({ serial_number: "A", part_number: "PB-100" });
});

test.each([
  ["data identifiers", `[)>${RS}06${GS}PCUST${GS}1P${GTIN}${GS}SSN-7${GS}1TL42${GS}Q1${RS}${EOT}`],
  ["GS1 fields", `[)>${RS}05${GS}01${GTIN}${GS}21SN-7${GS}10L42${RS}${EOT}`],
  ["text identifiers", `[)>${RS}12${GS}PNR ${GTIN}${GS}SER SN-7${GS}LOT L42${RS}${EOT}`],
  ["no separator after its header", `[)>06${GS}1P${GTIN}${GS}SSN-7${GS}1TL42`],
])("an ISO 15434 label with %s fills serial, part and batch", (_, text) => {
  expect(readLabel(text)).toMatchObject({ format: "iso15434", identity: UNIT });
});

test.each([
  ["a wrong check digit", `]C1010950600013435321SN-7`],
  ["a field cut short", `]C101095060`],
  ["its separators lost", "[)>061PPB-100SSN-7"],
])("a label with %s gives no serial number", (_, text) => {
  expect(readLabel(text)).toEqual({ format: "damaged", identity: {}, fields: [] });
});

test("a lost separator cannot invent a serial number", () => {
  expect(readLabel(`01${GTIN}10L4221SN-7`).identity.serial_number).toBeUndefined();
});

test.each(["SN-0001", "2100045", "10xyz", "000122521", `01${GTIN}`, "01234567890123456789"])(
  "%s is a plain serial number",
  (text) => expect(readLabel(text)).toMatchObject({ format: "plain", identity: { serial_number: text } }),
);

test("a symbology mark and stray framing are no part of a serial number", () => {
  expect(readLabel("]C0SN-1").identity.serial_number).toBe("SN-1");
  expect(readLabel("\x02SN-1\x03").identity.serial_number).toBe("SN-1");
});

test("no scan puts a separator into a serial number", () => {
  const piece = fc.constantFrom("[)>", "]d2", RS, GS, "06", "05", "01", GTIN, "21", "S", "(", ")", "x");
  fc.assert(
    fc.property(fc.array(piece), (pieces) => {
      expect(readLabel(pieces.join("")).identity.serial_number ?? "").not.toContain(GS);
    }),
  );
});
