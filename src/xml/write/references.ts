import { settingsFor } from "../../runtime/compiled.js";
import type { Type } from "../../runtime/descriptors.js";
import { KEPT } from "../../runtime/kept-keys.js";
import type { Settings, WriteOptions } from "../../shared/options.js";
import { AS_KEY, type Extent, type Via, Walk } from "../../runtime/write/walk.js";

/** What carries an id: everything (`preserveObjectReferences`), types tagged `cycles=preserve` (`IsReference`), or nothing. */
export type Ids = "all" | "tagged" | "none";

/** The policy that the root's tag gives, as opposed to the config. */
function taggedPolicy(root: Type): string | undefined {
  const held = new Set([root]);
  for (const type of held) {
    if (type.cycles) return type.cycles;
    if (type.kind === "list") held.add(type.item);
    for (const inner of type.kind === "tuple" ? type.items : type.kind === "union" ? type.members : []) held.add(inner);
  }
  return undefined;
}

export function walkFor(root: Type, options: WriteOptions | undefined): XmlWalk {
  const settings = settingsFor(root, options);
  const tagged = options?.cycles ? undefined : taggedPolicy(root);
  // As in .NET, a loop is then an error unless some type on it has ids.
  if (tagged === "preserve") return new XmlWalk({ ...settings, cycles: "error" }, "tagged");
  return new XmlWalk(
    settings,
    settings.cycles === "preserve" ? "all" : (options?.cycles ?? tagged) ? "none" : "tagged",
  );
}

export class XmlWalk extends Walk {
  readonly form: Ids;
  /** The id of the innermost open object that has one, or 0. */
  guard = 0;
  private lastGuards: Map<unknown, number> | undefined = undefined;

  constructor(settings: Settings, form: Ids) {
    super(settings);
    this.form = form;
  }

  override enter(type: Type, value: unknown, tracked: boolean, via: Via, identified?: boolean): Extent {
    // A kept element can refer to anything, whatever the types say.
    tracked ||= KEPT in (value as object);
    if (tracked && !identified && via < AS_KEY && (this.guard > 0 || this.lastGuards)) {
      // If an object with an id has been entered since we last met this value, the loop will end there. Do not cut it
      // here.
      const guards = (this.lastGuards ??= new Map<unknown, number>());
      if ((guards.get(value) ?? 0) !== this.guard && this.typeOf(value)) tracked = false;
      guards.set(value, this.guard);
    }
    return super.enter(type, value, tracked, via, identified);
  }
}
