import type { Message } from "../model/problem.js";
import { message } from "./message.js";

const JEST_TRANSFORM = 'In Jest\'s "transform", put "cyclesafe/transformer" in the place of "ts-jest".';

/** Every error about the build's set-up. docs/troubleshooting.md has an entry for each. */
export const setupErrors = {
  oldTypeScript: (version: string, range: string): Message =>
    message(
      95140,
      `cyclesafe needs TypeScript ${range}, but "typescript" is ${version}. Run \`npm install -D typescript@6.0\`.`,
    ),
  newTypeScript: (version: string, range: string): Message =>
    message(
      95140,
      `cyclesafe needs TypeScript ${range} in this build, but "typescript" is ${version}, which takes no transformers. Run \`npm install -D typescript@6.0 @typescript/native@npm:typescript@7\`; \`tsc\` stays 7.`,
    ),
  twoCompilers: (loaded: string): Message =>
    message(
      95141,
      `The build runs another version of TypeScript than the ${loaded} that cyclesafe finds. Install one "typescript" for both; \`npm ls typescript\` shows the copies.`,
    ),
  notAProgramTransformer: (): Message =>
    message(95142, 'The cyclesafe entry of tsconfig "plugins" needs "transformProgram": true.'),
  unsupportedOutput: (option: string): Message =>
    message(
      95143,
      `cyclesafe cannot build with ${option}, since its output has to import a generated module. Emit ESM or CommonJS files into an "outDir", or bundle with cyclesafe/unplugin.`,
    ),
  transpileOnly: (): Message =>
    message(
      95144,
      "cyclesafe needs types, and a transpile-only build has none. Turn off transpileOnly, or use `ts-node -r cyclesafe/register`, or cyclesafe/unplugin in a bundler.",
    ),
  jestCache: (): Message =>
    message(95145, `Set up this way, Jest could serve serializers from before a type changed. ${JEST_TRANSFORM}`),
  loaderCache: (): Message =>
    message(
      95146,
      "ts-loader does not rebuild a file when a type that it serializes changes. In webpack's \"plugins\", use cyclesafe.webpack() from cyclesafe/unplugin, and take cyclesafe out of the loader's or Nest's options.",
    ),
  foreignBuildInfo: (file: string): Message =>
    message(95147, `${file} was left by a build without cyclesafe, and has been removed. Build again.`),
  changedSource: (file: string): Message =>
    message(
      95148,
      `cyclesafe was given a text for ${file} that is not the one on disk. Run it before other transforms.`,
    ),
  missingTsconfig: (file: string): Message =>
    message(95149, `cyclesafe finds no tsconfig for ${file}. Add one, or name it in the option "tsconfig".`),
  missingTsJest: (): Message => message(95150, "cyclesafe runs in Jest through ts-jest. Run `npm install -D ts-jest`."),

  declarationsWithoutManifest: (declarations: string, source: string): Message =>
    message(
      95151,
      `${declarations} was built without cyclesafe, so it lacks what ${source} says about serializing. Give that project the plugin entry and rebuild it, with \`tspc -b --force\` after a plain \`tsc -b\`.`,
    ),
  unreadableManifest: (declarations: string): Message =>
    message(
      95152,
      `${declarations} ends with a cyclesafe manifest that this version cannot read. Upgrade cyclesafe, or rebuild that package.`,
    ),
  untypedField: (field: string): Message =>
    message(
      95153,
      `${field} is private, and its package's declarations cannot name its type. There, export that type and mark the class \`@serializable\`, or tag the field \`@serialize ignore\`.`,
    ),
  unresolvedType: (path: string): Message =>
    message(
      95154,
      `The type of ${path} cannot be found, so its tags cannot be read. Run the type checker: an import does not resolve under tsconfig, or a package has to be built first.`,
    ),
  unwritableCache: (directory: string, cause: string): Message =>
    message(
      95160,
      `cyclesafe cannot write its generated code to ${directory} (${cause}). Make that folder writable, or build ahead with tspc or cyclesafe/unplugin.`,
    ),
  commonJsInOldBun: (file: string): Message =>
    message(
      95161,
      `${file} is CommonJS, whose exports Bun before 1.5 loses under a plugin. Use \`export\`, or run \`bun upgrade\`.`,
    ),
};
