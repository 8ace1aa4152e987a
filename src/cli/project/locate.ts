import path from "node:path";
import { CliError } from "../exit.js";
import { isFile, upwards, Workspace } from "./workspace.js";

export interface Location {
  /** Its root is the folder of the package.json nearest to the tsconfig. */
  readonly workspace: Workspace;
  readonly tsconfig: string;
}

function nearest(name: string, from: string): string | undefined {
  return [...upwards(from)].map((directory) => path.join(directory, name)).find(isFile);
}

/** `project` is what `--project` gave. */
export function locate(project: string | undefined): Location {
  const tsconfig = project === undefined ? nearestTsconfig() : namedTsconfig(project);
  const packageJson = nearest("package.json", path.dirname(tsconfig));
  return { workspace: new Workspace(path.dirname(packageJson ?? tsconfig)), tsconfig };
}

function namedTsconfig(project: string): string {
  const found = [path.resolve(project), path.resolve(project, "tsconfig.json")].find(isFile);
  if (!found)
    throw new CliError(`--project names ${project}, which is neither a file nor a folder with a tsconfig.json.`);
  return found;
}

/** The search ends at the package's root: a tsconfig above that belongs to another package. */
function nearestTsconfig(): string {
  const packageJson = nearest("package.json", process.cwd());
  const found = nearest("tsconfig.json", process.cwd());
  if (found && path.dirname(found).length >= path.dirname(packageJson ?? found).length) return found;
  throw new CliError(
    `There is no tsconfig.json in ${packageJson ? path.dirname(packageJson) : process.cwd()}. Run cyclesafe in a TypeScript project, or name a tsconfig with --project.`,
  );
}
