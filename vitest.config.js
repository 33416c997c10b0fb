import { defineConfig } from "vitest/config";

export default defineConfig({
  test: {
    include: ["test/**/*.test.js"],
    setupFiles: ["test/setup.js"],
    testTimeout: 120_000,
    // No test changes a module's state, and loading the source anew for each file is slow.
    isolate: false,
    maxWorkers: "100%",
  },
});
