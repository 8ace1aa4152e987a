import { entryOf } from "../../project/tsconfig.js";
import { Workspace } from "../../project/workspace.js";
import { GUARD_PAGE } from "../names.js";
import type { Setup } from "../setup.js";
import { advised, type Outcome, present } from "./outcome.js";

/** The value of `guard` in each tsconfig that gives the package a plugin entry. */
function guardsOf(setup: Setup, workspace: Workspace): Map<string, unknown> {
  const entries = setup.projects().flatMap((one) => (workspace.owns(one) ? (entryOf(workspace, one) ?? []) : []));
  return new Map(entries.map(({ file, entry }) => [workspace.nameOf(file), entry.guard]));
}

/** Whether `guard` is on once the plan is written. */
export function isGuarded(setup: Setup): boolean {
  const values = [...guardsOf(setup, setup.workspace).values()];
  return values.length > 0 && values.every((value) => value === true);
}

/**
 * Only advises: `init` adds `guard` to a new plugin entry, never to an existing one. An app without it may rely on its
 * tags to drop undeclared properties, which `guard` would start to send.
 */
export function checkGuard(setup: Setup): Outcome[] {
  const onDisk = [...guardsOf(setup, new Workspace(setup.workspace.root))];
  const unset = onDisk.flatMap(([file, value]) => (value === undefined ? file : []));
  if (unset.length > 0) {
    return [
      advised(
        `"guard" is not set in ${unset.join(", ")}, so at res.json() and the like a tag misses plain objects and copies.`,
        'Add "guard": true to the cyclesafe entry, or "guard": false to keep things as they are.',
        "It changes responses: properties that a tagged type does not declare are sent, and a list is one document.",
        `See ${GUARD_PAGE}.`,
      ),
    ];
  }
  const off = onDisk.flatMap(([file, value]) => (value === true ? [] : file));
  if (off.length > 0) return [present(`"guard" is turned off in ${off.join(", ")}`)];
  return onDisk.length > 0 ? [present('"guard" is on')] : [];
}
