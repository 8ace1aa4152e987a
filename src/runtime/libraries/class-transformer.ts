import { CyclesafeError } from "../errors.js";
import { forgetLearned } from "../registry.js";
import { libraries, type Library, type Rule, type Rules, useLibrary } from "./library.js";
import { lineageOf } from "./prototypes.js";

/** What `instanceToPlain` is called with. */
export interface TransformOptions {
  readonly strategy?: "excludeAll" | "exposeAll";
  readonly excludeExtraneousValues?: boolean;
  readonly groups?: readonly string[];
  readonly version?: number;
  readonly excludePrefixes?: readonly string[];
  readonly ignoreDecorators?: boolean;
  readonly enableCircularCheck?: boolean;
  readonly exposeUnsetFields?: boolean;
  readonly targetMaps?: readonly { readonly target: unknown; readonly properties: Readonly<Record<string, object>> }[];
}

interface Decorated {
  readonly options?: {
    readonly toClassOnly?: boolean;
    readonly toPlainOnly?: boolean;
    readonly groups?: readonly string[];
    readonly since?: number;
    readonly until?: number;
    readonly name?: string;
    readonly discriminator?: Discriminator;
  };
  readonly transformFn?: (parameters: object) => unknown;
  readonly typeFunction?: (parameters: object) => object | undefined;
  readonly reflectedType?: object;
}

export interface Discriminator {
  readonly property: string;
  readonly subTypes: readonly { readonly name: string; readonly value: unknown }[];
}

/** What `@Type` says of a member. */
export interface MemberType {
  readonly type: object | undefined;
  readonly isMap?: boolean;
  readonly discriminator?: Discriminator;
}

/** By class, then by member. The class's own decorator is under `undefined`. */
type Table<Entry> = ReadonlyMap<object, ReadonlyMap<string | undefined, Entry>>;

interface Tables {
  readonly excluded: Table<Decorated>;
  readonly exposed: Table<Decorated>;
  readonly transforms: Table<readonly Decorated[]>;
  readonly types: Table<Decorated>;
}

type Decorator = (argument?: unknown) => (target: object, name: string) => void;
export type TransformerModule = Readonly<Record<"Exclude" | "Expose" | "Transform" | "Type", Decorator>>;

const CLASS_TO_PLAIN = 1;

/**
 * class-transformer does not export its metadata, and a bundler picks one of three builds that each have their own.
 * So this decorates a class, and watches for the length of that call which Map is asked about it.
 */
function tableBehind<Entry>(decorator: Decorator): Table<Entry> {
  const probe = new (class {
    readonly member = 0;
  })();
  const tables: Map<object, ReadonlyMap<string | undefined, Entry>>[] = [];
  const original = Object.getOwnPropertyDescriptor(Map.prototype, "has") as PropertyDescriptor;
  function has(this: (typeof tables)[number], key: unknown): unknown {
    if (key === probe.constructor) tables.push(this);
    return Reflect.apply(original.value as () => boolean, this, [key]);
  }
  if (!Reflect.defineProperty(Map.prototype, "has", { value: has }))
    throw new CyclesafeError(
      "setup",
      "What class-transformer hides cannot be found out while Map.prototype is frozen.",
    );
  try {
    decorator({})(probe, "member");
  } finally {
    Object.defineProperty(Map.prototype, "has", original);
  }
  tables[0]?.delete(probe.constructor);
  return tables[0] ?? new Map();
}

function tablesOf({ Exclude, Expose, Transform, Type }: TransformerModule): Tables {
  return {
    excluded: tableBehind(Exclude),
    exposed: tableBehind(Expose),
    transforms: tableBehind(Transform),
    // `@Type` throws without reflect-metadata, so then no class has it.
    types: "getMetadata" in Reflect ? tableBehind(Type) : new Map(),
  };
}

/** Each decorator asks its table whether it `has` the class before it adds an entry. Serializing never asks that. */
function onEachDecorator({ excluded, exposed, transforms, types }: Tables, listener: () => void): void {
  for (const table of [excluded, exposed, transforms, types]) {
    function has(key: object): boolean {
      listener();
      return Map.prototype.has.call(table, key);
    }
    Object.defineProperty(table, "has", { value: has, configurable: true });
  }
}

function actsOnOutput({ options }: Decorated): boolean {
  return !options?.toClassOnly || options.toPlainOnly === true;
}

function actsOnInput({ options }: Decorated): boolean {
  return !options?.toPlainOnly || options.toClassOnly === true;
}

/** Whether the decorator's groups and versions are among those asked for. */
function isAskedFor({ options }: Decorated, { groups = [], version }: TransformOptions): boolean {
  const { since, until, groups: own } = options ?? {};
  if (version !== undefined && ((since && version < since) || (until && version >= until))) return false;
  return groups.length > 0 ? (own?.some((group) => groups.includes(group)) ?? true) : !own?.length;
}

/** The decorators on one member, in a class and in those that it extends, nearest first. */
interface Member {
  readonly excluded: readonly Decorated[];
  readonly exposed: readonly Decorated[];
  readonly transforms: readonly Decorated[];
  readonly typed: Decorated | undefined;
}

const UNDECORATED: Member = { excluded: [], exposed: [], transforms: [], typed: undefined };

/** What class-transformer's decorators say of one class. As `Rules`, it is `instanceToPlain` with no options. */
export class Decorations implements Rules {
  readonly ofSerializer = true;
  /** What the class's own decorator says. Unlike a member's, that one is not inherited. */
  readonly strategy: TransformOptions["strategy"];
  private readonly model: object;
  private readonly members = new Map<string, Member>();
  private readonly rules = new Map<Member, Rule>();

  constructor(tables: Tables, model: object) {
    const lineage = lineageOf(model);
    const [isExcluded, isExposed] = [tables.excluded, tables.exposed].map(
      (table) => !!table.get(model)?.has(undefined),
    );
    this.model = model;
    this.strategy = isExcluded === isExposed ? undefined : isExcluded ? "excludeAll" : "exposeAll";
    const all: Table<unknown>[] = [tables.exposed, tables.excluded, tables.transforms, tables.types];
    for (const name of all.flatMap((table) =>
      [...lineage].reverse().flatMap((one) => [...(table.get(one)?.keys() ?? [])]),
    )) {
      if (name === undefined) continue;
      const on = (table: Table<Decorated | readonly Decorated[]>): Decorated[] =>
        lineage.flatMap((one) => table.get(one)?.get(name) ?? []);
      const excluded = on(tables.excluded).filter(actsOnOutput);
      const transforms = on(tables.transforms).filter(actsOnOutput).reverse();
      this.members.set(name, { excluded, exposed: on(tables.exposed), transforms, typed: on(tables.types)[0] });
    }
  }

  get isEmpty(): boolean {
    return this.members.size === 0 && !this.strategy;
  }

  /** The members that are sent even if the object does not list them, as getters are. */
  get exposed(): string[] {
    return [...this.members.keys()].filter((name) => this.exposes(name));
  }

  get excluded(): string[] {
    return [...this.members].flatMap(([name, { excluded }]) => (excluded.length > 0 ? name : []));
  }

  decorates(name: string): boolean {
    return this.members.has(name);
  }

  exposes(name: string): boolean {
    return this.member(name).exposed.some(actsOnOutput);
  }

  /** Whether a member's own decorators leave it out under these options. */
  leavesOut(name: string, options: TransformOptions): boolean {
    const { excluded, exposed } = this.member(name);
    return excluded.length > 0 || (exposed[0] !== undefined && !isAskedFor(exposed[0], options));
  }

  aliasOf(name: string): string | undefined {
    return this.member(name).exposed[0]?.options?.name || undefined;
  }

  named(alias: string): string | undefined {
    for (const [name, { exposed }] of this.members) if (exposed[0]?.options?.name === alias) return name;
    return undefined;
  }

  transform(name: string, given: unknown, owner: object, options: TransformOptions): unknown {
    return this.member(name)
      .transforms.filter((one) => isAskedFor(one, options))
      .reduce(
        (value, { transformFn }) => transformFn?.({ value, key: name, obj: owner, type: CLASS_TO_PLAIN, options }),
        given,
      );
  }

  /** A transform may call the methods of its class, which a plain copy lacks. */
  asInstance(owner: object): object {
    const { prototype } = this.model as { prototype: object };
    return Object.getPrototypeOf(owner) === Object.prototype
      ? (Object.setPrototypeOf({ ...owner }, prototype) as object)
      : owner;
  }

  typeOf(name: string, object: object): MemberType | undefined {
    const { typed } = this.member(name);
    if (!typed) return undefined;
    const type = typed.typeFunction
      ? typed.typeFunction({ newObject: {}, object, property: name })
      : typed.reflectedType;
    const discriminator = typed.options?.discriminator;
    return { type: discriminator ? undefined : type, isMap: typed.reflectedType === Map, discriminator };
  }

  of(name: string): Rule {
    const member = this.member(name);
    const rule = this.rules.get(member) ?? this.ruleOf(name, member);
    this.rules.set(member, rule);
    return rule;
  }

  private member(name: string): Member {
    return this.members.get(name) ?? UNDECORATED;
  }

  private ruleOf(name: string, { excluded, exposed, transforms, typed }: Member): Rule {
    const alias = this.aliasOf(name);
    if (this.leavesOut(name, {}))
      return { hidden: excluded.length === 0 || excluded.some(actsOnInput) ? "both" : "output", alias };
    if (this.strategy === "excludeAll" && !this.exposes(name))
      return { hidden: exposed.length > 0 ? "output" : "both", alias };
    return {
      alias,
      mask: transforms.some((one) => isAskedFor(one, {}))
        ? (value, owner) => this.transform(name, value, this.asInstance(owner), {})
        : undefined,
      computes: this.exposes(name),
      inner: typed && ((owner) => this.typeOf(name, owner)?.type),
      innerVaries: typed !== undefined,
    };
  }
}

export interface Transformer extends Library {
  readonly module: TransformerModule;
  rulesOf(model: object): Decorations | undefined;
}

/** The copies of class-transformer that have been handed over. */
export function transformers(): Transformer[] {
  return libraries().filter((library): library is Transformer => "module" in library);
}

export function decorationsOf(model: unknown): Decorations | undefined {
  if (typeof model !== "function") return undefined;
  for (const transformer of transformers()) {
    const decorations = transformer.rulesOf(model);
    if (decorations) return decorations;
  }
  return undefined;
}

/** Called by the files that import class-transformer, so that it is the very copy that their decorators wrote to. */
export function useClassTransformer(given: TransformerModule | { readonly default: TransformerModule }): void {
  const module = "Exclude" in given ? given : given.default;
  let known = new WeakMap<object, Decorations>();
  let tables: Tables | undefined;
  // An app can call `Exclude()(User.prototype, "email")` after its first response.
  const watchedTables = (): Tables => {
    const found = tablesOf(module);
    onEachDecorator(found, () => {
      known = new WeakMap();
      forgetLearned();
    });
    return found;
  };
  const transformer: Transformer = {
    id: module.Exclude,
    module,
    rulesOf(model) {
      let decorations = known.get(model);
      if (!decorations) {
        decorations = new Decorations((tables ??= watchedTables()), model);
        known.set(model, decorations);
      }
      return decorations.isEmpty ? undefined : decorations;
    },
  };
  useLibrary(transformer);
}
