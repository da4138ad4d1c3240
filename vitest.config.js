import { cloudflareTest } from "@cloudflare/vitest-plugin";
import { defineConfig } from "vitest/config";

export default defineConfig({
  test: {
    testTimeout: 30_000,
    hookTimeout: 60_000,
    maxWorkers: 3,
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
      { extends: true, test: { name: "server", include: ["test/{api,e2e}/**/*.test.js"] } },
    ],
  },
});
