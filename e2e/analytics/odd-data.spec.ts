import { randomUUID } from "node:crypto";
import { boardFiles, newProject } from "../deployments/project.ts";
import { expect, expectAccessible, test } from "../support/dashboard.ts";
import { measuredRun } from "../support/measured-runs.ts";
import { phaseOf } from "../support/runs.ts";

test("no data, one point, one limit, mixed units and non-finite values each get a statement", async ({ page, api }) => {
  const { id } = await api.procedures.create({ name: randomUUID() });
  const main = page.getByRole("main");
  async function expectPage(path: string, statement: string): Promise<void> {
    await page.goto(`/procedures/${id}${path}`);
    await expect(main).toContainText(statement);
    await expect(page.locator("figure:not(:has(svg))")).toHaveCount(0);
    expect((await main.innerHTML()).replaceAll("of NaN or infinity", "")).not.toMatch(/NaN|Infinity/);
  }
  await expectPage("", "No runs yet");
  await expectPage("/measurements", "No measurements");
  await expectPage("/compare", "Nothing to compare");

  for (const day of [1, 2, 3]) {
    const values = [
      { name: "constant", measured_value: 0.86, lower_limit: 0, upper_limit: 1 },
      { name: "<b>floor</b> & 100%", measured_value: 5 + day, lower_limit: 1 },
      { name: "mixed", measured_value: day, units: day === 1 ? "mV" : "V" },
      { name: "dead", measured_value: "NaN" },
      { name: "flag", measured_value: day > 1 },
      ...(day === 1 ? [{ name: "once", measured_value: 0 }] : []),
    ];
    const measurements = values.map((value) => ({ ...value, outcome: "PASS" as const }));
    await api.runs.create(measuredRun(id, day, [phaseOf("Odd", measurements)]));
  }
  const of = (measurement_name: string) => `?${new URLSearchParams({ phase_name: "Odd", measurement_name })}`;
  const statements = {
    constant: "No variation: all 3 values are 0.86",
    "<b>floor</b> & 100%": "There is one limit, so Cp and Pp are undefined",
    mixed: "1 value in another unit of measure",
    dead: "3 values of NaN or infinity",
    flag: "Values over time",
    once: "There is one value",
    unknown: "No values",
  };
  for (const [name, statement] of Object.entries(statements))
    await expectPage(`/measurements/chart${of(name)}`, statement);
  await expectPage(`/measurements/try${of("once")}&min=abc`, '"abc" is not a number');
  await expectPage(`/compare${of("constant")}`, "Nothing stands out");
  await expectPage("?started_after=2030-01-01", "No run here counts toward yield");
  for (const path of ["?started_after=soon", "/compare?by=colour", "/measurements?days=-1", "?value_min=1"])
    await expectPage(path, "A filter in this address cannot be used");
  await expectPage("/measurements", "No variation");
  await expectAccessible(page);
});

test("the promote page shows what a deployment's new limit would have made of past units", async ({ page, api }) => {
  const project = await newProject(api);
  await project.deploy(boardFiles("1"), "production");
  for (const measured_value of [5, 5.05, 5.1, 5.2]) {
    const rail = {
      name: "rail",
      outcome: "PASS" as const,
      measured_value,
      units: "V",
      lower_limit: 4.75,
      upper_limit: 5.25,
    };
    await api.runs.create(
      measuredRun(project.id, 1, [phaseOf("Power", [rail])], { serial_number: `AT-${measured_value}` }),
    );
  }
  const preview = await project.deploy(boardFiles("2", { max: 5.1 }), "preview");
  await page.goto(`/deployments/${preview.id}/promote`);
  const trial = page.getByRole("region", { name: "These limits on past units" });
  await expect(trial).toContainText("First-pass yield would be75%");
  await expect(trial.getByRole("row").nth(1)).toContainText("AT-5.2Would fail");
  await expectAccessible(page);
});
