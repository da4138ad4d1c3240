import { cloudflareTest } from "@cloudflare/vitest-plugin";
import { defineConfig } from "vitest/config";

export default defineConfig({
  test: {
    testTimeout: 30_000,
    hookTimeout: 60_000,
    maxWorkers: 4,
    // No test changes a module, and loading the checker again for each file took a tenth of the run.
    isolate: false,
    projects: [
      // The pure layers, run inside workerd.
      {
        extends: true,
        plugins: [
          cloudflareTest({
            miniflare: { compatibilityDate: "2026-12-01", compatibilityFlags: ["nodejs_compat"], cf: false },
          }),
        ],
        test: {
          name: "unit",
          deps: { optimizer: { ssr: { enabled: true, include: ["obscenity"] } } },
          include: ["test/unit/**/*.test.js"],
        },
      },
      // Clients on Node, talking over loopback to the built Worker in workerd.
      {
        extends: true,
        test: {
          name: "server",
          include: ["test/{api,e2e}/**/*.test.js"],
          globalSetup: "test/support/migrated-folder.js",
        },
      },
    ],
  },
});
