import path from "node:path";
import { mergeConfig } from "vitest/config";
import config from "../../vitest.config.js";
import { counters } from "./instrument.js";

export default mergeConfig(config, {
  plugins: [counters],
  test: {
    setupFiles: ["test/coverage/setup.js"],
    env: { NODE_OPTIONS: `--require ${JSON.stringify(path.join(import.meta.dirname, "save.cjs"))}` },
    // They check what a bundler can leave out, and it has to keep every counter.
    exclude: ["test/*/bundle.test.js"],
  },
});
