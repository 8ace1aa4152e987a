import path from "node:path";
import { LiveProgram } from "../../src/programs/live-program.js";
import { Owners } from "../../src/programs/owners.js";
import type { LoadedProject } from "../../src/programs/tsconfig.js";
import { remember } from "../../src/shared/memo.js";
import { type Services, servicesFor } from "./services.js";

/** After a longer pause between two files we are probably in an editor, where the project may have changed. */
const PAUSE_MS = 500;

const programs = new Map<string, LiveProgram>();
const linted = new Set<string>();
let owners = new Owners();
let idleSince = 0;

/** Types for a linter that has none, from the file's tsconfig. If that config is broken, the result is its error. */
export function ownServices(fileName: string, text: string): Services | string {
  const file = path.resolve(fileName);
  if (linted.has(file) || performance.now() - idleSince > PAUSE_MS) {
    owners = new Owners();
    linted.clear();
  }
  linted.add(file);

  const project = owners.ownerOf(file) ?? importerOf(file) ?? owners.fallbackFor(file);
  if (project.error !== undefined) return project.error;
  const live = open(project);
  live.setText(file, text);
  const source = live.program.getSourceFile(file);
  return source ? servicesFor(live.program, source) : `${project.tsconfig} cannot compile it.`;
}

export function markIdle(): void {
  idleSince = performance.now();
}

function importerOf(file: string): LoadedProject | undefined {
  const nearest = owners.nearestTo(file);
  return nearest && open(nearest).program.getSourceFile(file) && nearest;
}

function open(project: LoadedProject): LiveProgram {
  const live = remember(programs, project.tsconfig, () => new LiveProgram(project));
  live.follow(project);
  return live;
}
