import * as fs from "node:fs";
import { CliError } from "../exit.js";
import { type Change, isFile, type Workspace } from "../project/workspace.js";

/** Writes all the changes or none. Each file is replaced in one step, by renaming a finished copy over it. */
export function writeChanges(workspace: Workspace, changes: readonly Change[]): void {
  const staged = changes.map((change) => {
    // The rename must replace what a link points to, not the link.
    const target = change.original ? fs.realpathSync(change.file) : change.file;
    return { ...change, target, copy: `${target}.${process.pid}.tmp` };
  });
  const written: typeof staged = [];
  let current = "";
  try {
    for (const { file, target, copy, original, bytes } of staged) {
      current = file;
      const now = isFile(target) ? fs.readFileSync(target) : undefined;
      if (original ? !now?.equals(original) : now) throw new Error("it changed while init was running");
      const mode = original && fs.statSync(target).mode;
      if (mode !== undefined && !(mode & fs.constants.S_IWUSR)) throw new Error("it is read-only");
      fs.writeFileSync(copy, bytes);
      if (mode !== undefined) fs.chmodSync(copy, mode);
    }
    for (const change of staged) {
      current = change.file;
      fs.renameSync(change.copy, change.target);
      written.push(change);
    }
  } catch (error) {
    for (const { target, original } of written) {
      if (original) fs.writeFileSync(target, original);
      else fs.rmSync(target);
    }
    throw new CliError(`Cannot write ${workspace.nameOf(current)}: ${(error as Error).message}. No file was changed.`);
  } finally {
    for (const { copy } of staged) fs.rmSync(copy, { force: true });
  }
}
