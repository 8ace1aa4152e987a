import path from "node:path";
import ts from "typescript";
import { CliError } from "../exit.js";

export interface LoadedProject {
  readonly tsconfig: string;
  readonly config: ts.ParsedCommandLine;
}

const NO_INPUTS = [18002, 18003];

function failOn(diagnostic: ts.Diagnostic, tsconfig: string): never {
  const { file, start = 0, messageText } = diagnostic;
  const line = file ? `:${file.getLineAndCharacterOfPosition(start).line + 1}` : "";
  const name = path.relative(process.cwd(), file?.fileName ?? tsconfig);
  throw new CliError(`${name}${line}: ${ts.flattenDiagnosticMessageText(messageText, " ")}`);
}

export function loadProject(tsconfig: string): LoadedProject {
  const config = ts.getParsedCommandLineOfConfigFile(tsconfig, undefined, {
    ...ts.sys,
    onUnRecoverableConfigFileDiagnostic: (diagnostic) => failOn(diagnostic, tsconfig),
  });
  if (!config) throw new CliError(`${tsconfig} cannot be read.`);
  const error = ts.getConfigFileParsingDiagnostics(config).find(({ code }) => !NO_INPUTS.includes(code));
  return error ? failOn(error, tsconfig) : { tsconfig, config };
}

/** The project and all that it references, as far as they have files. */
export function loadWithReferences(tsconfig: string): LoadedProject[] {
  const files = new Set([tsconfig]);
  const projects: LoadedProject[] = [];
  for (const file of files) {
    const project = loadProject(file);
    if (project.config.fileNames.length > 0) projects.push(project);
    for (const reference of project.config.projectReferences ?? []) {
      files.add(path.resolve(ts.resolveProjectReferencePath(reference)));
    }
  }
  return projects;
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
