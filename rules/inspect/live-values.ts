import type ts from "typescript";
import type { Analysis } from "../../src/analysis/analysis.js";
import { isInstalled } from "../../src/analysis/compiler/packages.js";
import { ancestorFrom, isFromPlatform, propertyType, symbolOf } from "../../src/analysis/compiler/symbols.js";
import { LIBRARIES } from "../../src/analysis/libraries/index.js";
import type { Edge } from "../../src/model/edges.js";
import type { FieldModel, TypeId } from "../../src/model/types.js";
import { remember } from "../../src/shared/memo.js";

/** An object of a library that is connected to something, and holds no data worth sending. */
export interface LiveValue {
  /** The properties through which it loops at run time, where they are known. */
  readonly loop?: string;
}

/**
 * These are only reported by lint. Listing them in the analysis's table would also fail the build of any type that
 * holds one.
 */
const LIVE_TYPES: readonly { packages: RegExp; names: readonly string[]; loop?: string }[] = [
  { packages: /^aws-sdk$/, names: ["Request", "Response"], loop: "response → request" },
  { packages: /^cron$/, names: ["CronJob"], loop: "_timeout → _idlePrev → _idleNext" },
  { packages: /^node-(cron|schedule)$/, names: ["ScheduledTask", "Job"] },
  { packages: /^@angular\/forms$/, names: ["FormGroup", "FormArray", "NgForm"], loop: "controls → _parent" },
  { packages: /^@angular\/forms$/, names: ["AbstractControl", "AbstractControlDirective"] },
  ...LIBRARIES.flatMap(({ packages, reportedLiveTypes }) =>
    reportedLiveTypes ? { packages, ...reportedLiveTypes } : [],
  ),
];

/** The methods of an emitter, an observable and an event target. */
const LIVE_SHAPES = [["on", "emit"], ["subscribe"], ["addEventListener"]];

const known = new WeakMap<ts.Type, LiveValue | undefined>();

export function liveValueOf(analysis: Analysis, id: TypeId): LiveValue | undefined {
  const { checker, program } = analysis;
  const [model, type] = [analysis.get(id), analysis.typeOf(id)];
  if (model.kind === "opaque" && model.knownLoop !== undefined) return { loop: model.knownLoop };
  const isCandidate = model.kind === "object" ? !model.orm : model.kind === "opaque" && model.reason === "live-object";
  if (!type || !isCandidate) return undefined;
  return remember(known, type, () => {
    const symbol = symbolOf(type);
    const isForeign =
      isFromPlatform(program, symbol) || symbol?.declarations?.some((one) => isInstalled(one.getSourceFile().fileName));
    const row = LIVE_TYPES.find(({ packages, names }) => ancestorFrom(checker, type, packages, names));
    const hasMethod = (name: string): boolean => !!propertyType(checker, type, name)?.getCallSignatures().length;
    return row ?? (isForeign && LIVE_SHAPES.some((names) => names.every(hasMethod)) ? {} : undefined);
  });
}

/**
 * Like `liveValueOf`, but not behind a library's own field, which is often absent: the `stream` of an uploaded file,
 * say.
 */
export function liveValueAt(analysis: Analysis, id: TypeId, pathTo: () => readonly Edge[]): LiveValue | undefined {
  const live = liveValueOf(analysis, id);
  return live && (live.loop !== undefined || !pathTo().some(({ field }) => field && isFromLibrary(field)))
    ? live
    : undefined;
}

export function isFromLibrary({ place, role }: FieldModel): boolean {
  return place !== undefined && role === undefined && isInstalled(place.file);
}
