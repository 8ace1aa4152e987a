import path from "node:path";
import ts from "typescript";
import { pluginEntry } from "../analysis/annotations/config.js";
import { remember } from "../shared/memo.js";
import { entriesOf, typeScriptFilesIn } from "./files.js";
import { defaultOptions, type LoadedProject, readProject, withReferences } from "./tsconfig.js";

interface Folder {
  readonly directory: string;
  readonly projects: readonly LoadedProject[];
  readonly isPackage: boolean;
}

/** Says which tsconfig each file belongs to. Each folder and config is read once. Paths are absolute. */
export class Owners {
  readonly #folders = new Map<string, Folder>();
  readonly #projects = new Map<string, LoadedProject>();
  readonly #files = new Map<LoadedProject, ReadonlySet<string>>();
  readonly #fallbacks = new Map<string, LoadedProject>();

  /** The nearest project that lists the file. */
  ownerOf(file: string): LoadedProject | undefined {
    for (const { projects } of this.#foldersAbove(file)) {
      const owner = this.ownerAmong(projects, file);
      if (owner) return owner;
    }
    return undefined;
  }

  /** Of several that list the file, one with our plugin entry is the one that builds it. */
  ownerAmong(projects: readonly LoadedProject[], file: string): LoadedProject | undefined {
    const listing = projects.filter((project) => this.#filesOf(project).has(file));
    return listing.find(({ config, error }) => !error && pluginEntry(config.options)) ?? listing[0];
  }

  /** The nearest project with any files, which may import a file that it does not list. */
  nearestTo(file: string): LoadedProject | undefined {
    return this.#foldersAbove(file)
      .flatMap(({ projects }) => projects)
      .find(({ config, error }) => error !== undefined || config.fileNames.length > 0);
  }

  /** For a file that no project lists: a copy of the nearest project, with all such files added. */
  fallbackFor(file: string): LoadedProject {
    const directory = this.#homeOf(file);
    const known = this.#fallbacks.get(directory);
    if (known && this.#filesOf(known).has(file)) return known;

    const nearest = this.nearestTo(file);
    const config = nearest?.config ?? { options: defaultOptions(), fileNames: [], errors: [] };
    const unlisted = typeScriptFilesIn(directory).filter(
      (one) => this.#homeOf(one) === directory && !this.ownerOf(one),
    );
    const fileNames = [...new Set([...(known?.config ?? config).fileNames, ...unlisted, file])];
    const fallback = { tsconfig: directory, config: { ...config, fileNames }, error: nearest?.error };
    this.#fallbacks.set(directory, fallback);
    return fallback;
  }

  /** The nearest folder with a tsconfig or a package.json, or else the file's own. */
  #homeOf(file: string): string {
    const home = this.#foldersAbove(file).find(({ projects, isPackage }) => isPackage || projects.length > 0);
    return home?.directory ?? path.dirname(file);
  }

  /** Nearest first. A package with a tsconfig of its own ends the list. */
  #foldersAbove(file: string): Folder[] {
    const folders: Folder[] = [];
    for (let below = file; path.dirname(below) !== below; below = path.dirname(below)) {
      const folder = this.#folderAt(path.dirname(below));
      folders.push(folder);
      if (folder.isPackage && folders.some(({ projects }) => projects.length > 0)) break;
    }
    return folders;
  }

  #folderAt(directory: string): Folder {
    return remember(this.#folders, directory, () => {
      const names = entriesOf(directory).map(({ name }) => name);
      const others = names.filter((name) => /^tsconfig[.-].+\.json$/.test(name) && !isBase(path.join(directory, name)));
      const read = (tsconfig: string): LoadedProject => remember(this.#projects, tsconfig, () => readProject(tsconfig));
      const projects = [...names.filter((name) => name === "tsconfig.json"), ...others].flatMap((name) =>
        withReferences(path.join(directory, name), read),
      );
      return { directory, projects, isPackage: names.includes("package.json") };
    });
  }

  #filesOf(project: LoadedProject): ReadonlySet<string> {
    return remember(this.#files, project, () => new Set(project.config.fileNames.map((file) => path.resolve(file))));
  }
}

/** A config that only holds options for others to extend. As a project, it would list a whole repository. */
function isBase(tsconfig: string): boolean {
  const config: unknown = ts.readConfigFile(tsconfig, (name) => ts.sys.readFile(name)).config;
  const keys = Object.keys(config ?? {});
  return (
    !keys.includes("include") && !keys.includes("files") && (!keys.includes("extends") || /base\.json$/.test(tsconfig))
  );
}
