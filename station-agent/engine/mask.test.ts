import { expect, test } from "vitest";
import { Mask } from "./mask.ts";
import { configurePlugs } from "./secrets.ts";

test("a secret is masked in the forms that logs give it", () => {
  const secret = 'p@ss "word"';
  const bytes = Buffer.from(secret);
  const forms = [
    secret,
    JSON.stringify(secret),
    encodeURIComponent(secret),
    bytes.toString("hex"),
    bytes.toString("base64"),
  ];
  expect(forms.map((form) => new Mask([secret]).text(form))).toEqual(["***", '"***"', "***", "***", "***="]);
  expect(new Mask(["first line of key\nsecond line of key"]).text("got second line of key")).toBe("got ***");
});

test("a secret that looks like one of the engine's words changes no outcome or key", () => {
  const event = {
    type: "phase_finished",
    phase_key: "PASS",
    attempt: 1,
    outcome: "PASS",
    duration_ms: 1,
    error: "PASS",
  } as const;
  expect(new Mask(["PASS", "1"]).event(event)).toEqual({ ...event, error: "***" });
});

test("the station's config is laid over the procedure's, and a password is a secret without being declared one", () => {
  const config = { link: { port: "COM1", baud: 9600 }, password: "letmein" };
  const plug = { key: "dut", name: "DUT", config, scope: "slot", exclusive: true, uses: [], tags: [] } as const;
  const { plugs, secretValues } = configurePlugs([plug], { dut: { link: { port: "COM7" } } });
  expect(plugs[0]?.config.link).toEqual({ port: "COM7", baud: 9600 });
  expect(secretValues).toEqual(["letmein"]);
});
