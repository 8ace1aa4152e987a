import { CannotEdit } from "../../config/syntax.js";
import { installed } from "../../project/installed.js";
import { declaredRange } from "../../project/package-json.js";
import { isTest, scriptAt } from "../../project/source-files.js";
import { GUARD_PAGE, NEST } from "../names.js";
import type { Setup } from "../setup.js";
import { isGuarded } from "./guard.js";
import { provideInterceptor } from "./interceptor-provider.js";
import { OURS, swapInterceptor, THEIRS } from "./interceptor-swap.js";
import { advised, edited, type Outcome, present } from "./outcome.js";

const MISSING = `The Nest app has no ${OURS}, so a tag misses the plain objects and copies that its routes return.`;
const BY_HAND = `Put { provide: APP_INTERCEPTOR, useClass: ${OURS} } first in the root module's providers. Import ${OURS} from "${NEST}", and APP_INTERCEPTOR from "@nestjs/core".`;

/** Swaps Nest's serializing interceptor for ours. An app that has neither gets ours, if that changes nothing else. */
export function planInterceptor(setup: Setup, sources: readonly string[], entries: readonly string[]): Outcome[] {
  const { workspace } = setup;
  const containing = (text: string): string[] => sources.filter((file) => workspace.read(file)?.includes(text));
  const user = containing(OURS).find((file) => !isTest(file) && scriptAt(workspace, file)?.mentions(NEST));
  const swaps = containing(THEIRS).map((file) => ({ file, outcomes: swapInterceptor(workspace, file) }));
  const outcomes = swaps.flatMap((swap) => swap.outcomes);
  if (user) return outcomes.length > 0 ? outcomes : [present(`${user} uses ${OURS}`)];

  const apps = containing("NestFactory.create").filter((file) => !isTest(file));
  if (apps.length === 0 || swaps.some((swap) => !isTest(swap.file) && swap.outcomes.length > 0)) return outcomes;
  const risk = riskOfAdding(setup, containing("@Render(").length > 0);
  if (risk) return [...outcomes, advised(MISSING, BY_HAND, risk, `See ${GUARD_PAGE}.`)];
  const roots = entries.filter((entry) => apps.includes(entry));
  return [...outcomes, ...(roots.length > 0 ? roots : apps.slice(0, 1)).map((entry) => provide(setup, entry))];
}

/** Tests build the root module themselves, so they never get an interceptor that only `main.ts` sets. */
export function checkInterceptorInTests({ workspace }: Setup, sources: readonly string[]): Outcome[] {
  const find = (inTests: boolean, test: (text: string) => boolean): string | undefined =>
    sources.find((file) => isTest(file) === inTests && test(workspace.read(file) ?? ""));
  const setsOurs = (text: string): boolean => text.includes("useGlobalInterceptors") && text.includes(`new ${OURS}`);
  const main = find(false, (text) => text.includes("NestFactory.create") && setsOurs(text));
  const test = main && find(true, (text) => text.includes("createNestApplication") && !text.includes(OURS));
  if (!main || !test || find(false, (text) => text.includes("APP_INTERCEPTOR") && text.includes(OURS))) return [];
  return [
    advised(
      `${OURS} is set only in ${main}. ${test} builds the app without it, and so can see hidden fields.`,
      BY_HAND,
      `Then remove it from ${main}.`,
    ),
  ];
}

/** What else the interceptor would change, which is the user's to decide. */
function riskOfAdding(setup: Setup, rendersViews: boolean): string | undefined {
  const { workspace } = setup;
  if (declaredRange(workspace, "class-transformer") ?? installed("class-transformer", workspace.root)) {
    return `Then compare your responses with those from before. With class-transformer installed it acts as ${THEIRS} does: @Exclude, @Expose and @Transform apply, and toJSON methods are not called.`;
  }
  if (rendersViews || declaredRange(workspace, "@nestjs/graphql")) {
    return "Views and GraphQL resolvers would get plain copies from it. To spare them, put @UseInterceptors() on the other controllers instead.";
  }
  return isGuarded(setup) ? undefined : 'It needs "guard": true to know the type that a route returns.';
}

function provide({ workspace }: Setup, entry: string): Outcome {
  try {
    provideInterceptor(workspace, entry);
    return edited(MISSING);
  } catch (error) {
    if (!(error instanceof CannotEdit)) throw error;
    return advised(MISSING, BY_HAND, `init cannot, since ${error.message}.`);
  }
}
