import { lossMessages } from "../src/diagnostics/lint.js";
import { createSinkRule } from "./create-rule.js";
import { checkLosses } from "./inspect/losses.js";

export default createSinkRule({
  name: "no-lossy-serialization",
  description: "Disallow serializing values that JSON loses or throws on",
  topic: "losses",
  check: checkLosses,
  messages: lossMessages,
  flags: { allowBigInt: "The project patches `BigInt.prototype.toJSON`." },
});
