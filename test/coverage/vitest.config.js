import path from "node:path";
import { mergeConfig } from "vitest/config";
import config from "../../vitest.config.js";
import { counters } from "./instrument.js";

export default mergeConfig(config, {
  plugins: [counters],
  test: {
    setupFiles: ["test/coverage/setup.js"],
    env: { NODE_OPTIONS: `--require ${JSON.stringify(path.join(import.meta.dirname, "save.cjs"))}` },
    // It weighs bundles, and counters make them heavier.
    exclude: ["test/emit/bundle.test.js"],
  },
});
