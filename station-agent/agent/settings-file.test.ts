import { expect, test, vi } from "vitest";
import { resolveParameters } from "../../core/format/parameters.ts";
import { scratchFolder } from "../../e2e/support/scratch.ts";
import { loadStationSettings } from "./settings-file.ts";

const load = (yaml: string, more = {}) => loadStationSettings(scratchFolder({ "station/station.yaml": yaml, ...more }));

test("settings are read as people type them", async () => {
  const { settings, plugTags } = await load(
    'screen: {scale: "1.5", language: DE}\nsign_in: {required: yes}\nplug_tags: a, b',
  );
  expect(settings).toMatchObject({ screen: { scale: 1.5, language: "de" }, sign_in: { required: true } });
  expect(plugTags).toEqual(["a", "b"]);
});

test("a parameter that is text keeps its spelling", async () => {
  const { settings } = await load("parameters: {firmware: 1.10, volts: 1.10, of_another_procedure: 1}");
  expect(resolveParameters({ firmware: "1.9", volts: 5 }, settings.parameters)).toEqual({
    firmware: "1.10",
    volts: 1.1,
  });
});

test("secrets come from the file, another file or the environment, and a missing one is named", async () => {
  const yaml = "secrets: {a: 0123, b: {file: b.txt}, c: {env: STATION_TEST_SECRET}}";
  const more = { "station/b.txt": "\uFEFF two words \r\n" };
  await expect(load(yaml, more)).rejects.toMatchObject({ code: "settings_invalid", argument: "secrets.c" });
  vi.stubEnv("STATION_TEST_SECRET", "three");
  expect((await load(yaml, more)).secrets).toEqual({ a: "0123", b: " two words ", c: "three" });
});

test("a misspelt key is refused at its line, since ignoring it could let anyone start a unit", async () => {
  await expect(load("name: A\nsign_in: {requierd: true}")).rejects.toMatchObject({
    problems: [{ position: { line: 2 } }],
  });
});
