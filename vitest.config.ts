import { defineConfig } from "vitest/config";

export default defineConfig({
  test: {
    include: ["**/*.test.ts"],
    exclude: ["**/node_modules/**", "dist/**", ".next/**", ".cache/**"],
    // Tests start real processes; these bounds catch a hang and say nothing about speed.
    testTimeout: 90_000,
    hookTimeout: 120_000,
    expect: { poll: { timeout: 30_000, interval: 50 } },
    // A shared CI machine can starve a real process. The report marks each test that needed its second try.
    retry: process.env.CI ? 1 : 0,
    maxWorkers: 3,
    globalSetup: ["e2e/support/scratch.ts", "e2e/support/postgres.ts"],
  },
});
