import ts from "typescript";
import { type LoadedProject, readProject, withReferences } from "../../programs/tsconfig.js";
import { CliError } from "../exit.js";

function loadProject(tsconfig: string): LoadedProject {
  const project = readProject(tsconfig);
  if (project.error !== undefined) throw new CliError(project.error);
  return project;
}

/** The project and all that it references, as far as they have files. */
export function loadWithReferences(tsconfig: string): LoadedProject[] {
  return withReferences(tsconfig, loadProject).filter(({ config }) => config.fileNames.length > 0);
}

/** Reads referenced projects from their source, as an editor does, so they need not be built. */
export function programOf({ config: { fileNames, options, projectReferences } }: LoadedProject): ts.Program {
  const host = {
    ...ts.createCompilerHost(options),
    jsDocParsingMode: ts.JSDocParsingMode.ParseForTypeInfo,
    useSourceOfProjectReferenceRedirect: () => true,
  };
  return ts.createProgram({ rootNames: fileNames, options, projectReferences, host });
}
