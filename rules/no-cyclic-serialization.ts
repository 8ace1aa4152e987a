import { cycleMessages } from "../src/diagnostics/lint.js";
import { createSinkRule } from "./create-rule.js";
import { checkCycles } from "./inspect/cycles.js";

export default createSinkRule({
  name: "no-cyclic-serialization",
  description: "Disallow serializing values that can lead back to themselves",
  topic: "cycles",
  check: checkCycles,
  messages: cycleMessages,
  flags: { strict: "Also report every recursive type, and lists whose elements each repeat a shared parent." },
});
