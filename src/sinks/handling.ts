import type ts from "typescript";
import type { Analysis } from "../analysis/analysis.js";
import { hasSetting } from "./app.js";
import type { Handling } from "./sent.js";
import { NATIVE } from "./serializers.js";
import type { SinkRow } from "./table.js";

/** What the row's sink does with its value, given the project's settings. */
export function handlingOf(analysis: Analysis, row: SinkRow, sink: ts.Node): Handling {
  const { serializer = NATIVE, configured, path, passes, audience } = row;
  const { text } = sink.getSourceFile();
  const isConfigured =
    configured && (configured.at?.test(text) ? configured.by.test(text) : hasSetting(analysis, configured.by));
  return { serializer: isConfigured ? configured.serializer : serializer, path, passes, audience };
}
