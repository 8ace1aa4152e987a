export const setupMessages = {
  needsTypes:
    "The cyclesafe rules need type information, so this file was not checked. Set `parserOptions.projectService` for @typescript-eslint/parser: https://typescript-eslint.io/getting-started/typed-linting",
};

export const suggestionMessages = {
  addTag: "Mark {{type}} @serializable.",
  wrapInToPlain: "Wrap the value in toPlain().",
  addAwait: "Await the value.",
};

export const secretMessages = {
  credential: "{{sink}} sends {{path}}. {{how}} {{advice}}",
  hidden: "{{sink}} sends the hidden field {{path}}. {{how}} {{advice}}",
  ignored: "{{sink}} sends {{path}}: no generated code runs here to apply its `@serialize` tag. {{how}} {{advice}}",
  excluded: "{{sink}} sends {{path}}: nothing applies class-transformer's decorators to it here. {{how}} {{advice}}",
};

export const cycleMessages = {
  wayBack: "{{path}} leads back to {{type}}, so {{sink}} can throw{{when}}. {{advice}}",
  recursive: "{{path}} leads back to {{type}}, so {{sink}} throws if a value ever holds itself. {{advice}}",
  libraryLoop: "{{subject}} loops at run time ({{loop}}), so {{sink}} can throw. {{advice}}",
  liveObject:
    "{{subject}} is a live object and no data: {{sink}} gets its internals, and throws if they loop. {{advice}}",
  domObject:
    "{{subject}} is a DOM object: {{sink}} loses its data, and can throw once a framework has attached to it. {{advice}}",
  repeatedParent:
    "{{sink}} writes each {{type}} of this list on its own, so every one repeats `{{field}}` with all that it holds. {{advice}}",
};

export const entityMessages = {
  loop: "{{subject}}. {{path}} leads back to {{type}}, so {{sink}} can throw{{when}}.{{more}} {{advice}}",
  hiddenColumn:
    "{{subject}}. {{sink}} sends the hidden field {{path}} whenever the object holds it.{{more}} {{advice}}",
  lazyRelation:
    "{{subject}}. {{sink}} sends the lazy relation {{path}} as `{{key}}` once it is loaded, beside the ORM's bookkeeping. {{advice}}",
  internals: "{{subject}}. Its toJSON is not called here, so {{sink}} gets {{internals}}. {{advice}}",
  skippedToJSON:
    "{{subject}}. {{orm}} does not call the toJSON of the nested {{path}}, so {{sink}} sends what that hides. {{advice}}",
  notPlain: "{{subject}}. {{sink}} accepts only plain objects, and refuses it. {{advice}}",
  wholeEntity: "{{subject}}. {{sink}} sends {{exposed}}. {{advice}}",
  wholeRow: "{{subject}}. {{sink}} sends every column, also those added later. {{advice}}",
};

export const lossMessages = {
  bigint: "{{sink}} throws on the bigint in {{where}}. {{advice}}",
  collection: "{{sink}} writes the {{type}} in {{where}} as {}. {{advice}}",
  error: "{{sink}} drops the message of the {{type}} in {{where}}. {{advice}}",
  promise: "The promise in {{where}} is not awaited, so {{sink}} never sees its result. {{advice}}",
  query: "The query in {{where}} is not awaited, so {{sink}} gets the query and not its result. {{advice}}",
  caught: "What was caught is probably an Error, and {{sink}} drops its message. {{advice}}",
  notPlain: "{{sink}} accepts only plain data, and refuses the {{type}} in {{where}}. {{advice}}",
  refused: "{{sink}} throws on the {{type}} in {{where}}. {{advice}}",
  missing: "{{sink}} throws when {{where}} is undefined, which its type allows. {{advice}}",
  changed: "{{sink}} turns the {{type}} in {{where}} into {{result}}. {{advice}}",
  tagsNotApplied: "No generated code runs for {{type}} here, so {{sink}} ignores the tags on {{where}}. {{advice}}",
};

export const serializerMessages = {
  compileError: "{{text}}",
  idleTag: "{{text}}",
  unresolvedImport:
    "The types of {{modules}} cannot be found, so the cyclesafe rules do not check what comes from there. Install or generate them, or correct the import.",
  unbuiltClass: "{{text}}",
  transformerMissing:
    '{{what}} needs the transformer, which is not in tsconfig. Add { "transform": "cyclesafe/transformer", "transformProgram": true } to "plugins", or run `npx cyclesafe init`.',
};

export const idleTagMessages = {
  toJSONIsNoMethod: (type: string, field: string): string =>
    `The toJSON of ${type} is a field or a getter, so native JSON.stringify runs no generated code, and can send \`${field}\`. Make it a method.`,
  besideOwnToJSON: (type: string, field: string): string =>
    `${type} is written by its own toJSON, which does not apply the tag on \`${field}\`. Build its result from toPlain(this), or remove the tag.`,
};

export const phrases = {
  thisValue: "this value",
  ifLinked: " once both sides are linked",
  loadedBy: (call: string, place: string): string => `It is loaded by ${call} at ${place}.`,
  givenTo: (call: string, place: string): string => `It is still there after ${call} at ${place}.`,
  setAt: (place: string): string => `It is set at ${place}.`,
  declaredAt: (place: string): string => `It is declared at ${place}, and nothing removes it on the way.`,
  unlessQueried: "An entity that was saved or built holds it, and nothing shows that this one was not.",
  inInternals: "A spread copies the ORM's internals, which hold every field.",
  notRemoved: "Nothing removes it on the way.",
  results: {
    date: "text",
    bytes: "an object with a list of numbers",
    instance: "plain data without its methods",
    function: "undefined",
  },
  entity: (name: string, orm: string): string => `${name} is a ${orm} entity`,
  lookalike: (name: string, orm: string): string =>
    `${name} comes from ${orm} as no instance of its class, so it has no generated toJSON`,
  row: (name: string, orm: string): string => `${name} is a whole ${orm} row`,
  copy: (name: string, orm: string): string => `This copies the fields of ${name}, a ${orm} entity`,
  view: (name: string): string => `${name} is part of an entity`,
  alsoHidden: (path: string): string => ` It can also send the hidden field ${path}.`,
  alsoLazy: (path: string, key: string): string => ` It can also send the lazy relation ${path} as \`${key}\`.`,
};

/** What to do by hand. `advice` puts one after the steps: "Mark User @serializable, or …". */
export const remedies = {
  without: (field: string): string => `send a view without \`${field}\``,
  pick: "send only the fields that are needed",
  data: "send only the data that is needed from it",
  ref: (field: string): string => `tag \`${field}\` \`@serialize ref\``,
  acyclic: (field: string): string => `tag \`${field}\` \`@serialize acyclic\``,
  text: "convert it to a string",
  entries: "convert it to an array or an object",
  message: "send its `message`",
  await: "await it",
  plain: "convert it to plain data",
  copyFirst: "make a plain copy with `toJSON()` first, and leave it out of that",
  leaveOut: "leave it out",
  unselect: (field: string): string => `leave \`${field}\` out of the query`,
  orNull: "add `?? null`",
  serverFunction: 'move it into a client component, or mark it "use server"',
  raw: "pass `toRaw(…)` of it",
};

/** Steps that make generated code fix a fault. `advice` joins them into one sentence. */
export const steps = {
  mark: (type: string, place: string): string => `mark ${type} @serializable (${place})`,
  ignore: (field: string, place: string): string => `tag \`${field}\` \`@serialize ignore\` (${place})`,
  wrap: "wrap it in toPlain()",
  transformer: "add cyclesafe/transformer to tsconfig",
  guardedTransformer: 'add cyclesafe/transformer with "guard": true to tsconfig',
  guard: 'set "guard": true on cyclesafe/transformer in tsconfig',
  interceptor: "use CyclesafeInterceptor from cyclesafe/nest",
  swapInterceptor: "use CyclesafeInterceptor from cyclesafe/nest in place of ClassSerializerInterceptor",
  anyInterceptor: "register ClassSerializerInterceptor or CyclesafeInterceptor",
};

/** The steps that make generated code fix it, if there are any, and then what to do by hand. */
export function advice(remedy: string, fix: readonly string[] = []): string {
  const all = [fix.slice(0, -1).join(", "), fix.at(-1)].filter(Boolean).join(" and ");
  const text = all ? `${all}, or ${remedy}` : remedy;
  return `${text.charAt(0).toUpperCase()}${text.slice(1)}.`;
}
