import path from "node:path";
import ts from "typescript";
import { compileErrors } from "../../diagnostics/compile.js";
import type { Message, Problem } from "../../model/problem.js";
import type { CodecModel } from "../../model/types.js";
import { remember } from "../../shared/memo.js";
import { stableId } from "../compiler/class-ids.js";
import { manifestOf } from "./manifest.js";
import { methodResult, ownSourcesOf, resolveAlias, symbolOf } from "../compiler/symbols.js";
import type { Option } from "../tags/options.js";

export interface Codec {
  readonly model: CodecModel;
  /** What `encode` returns. */
  readonly wireType: ts.Type;
  /** For `with=codecs.money`, `local` is `codecs` and `members` is `["money"]`. */
  readonly local: ts.Symbol;
  readonly members: readonly string[];
  /** The module that the tag or config names it from. */
  readonly namedIn: ts.SourceFile;
}

/** Resolves `with=codec` in a tag, and `with=./file#codec` in the config. */
export class Codecs {
  readonly problems: Problem[] = [];
  readonly byModel = new Map<CodecModel, Codec>();
  readonly #program: ts.Program;
  readonly #checker: ts.TypeChecker;
  readonly #directory: string;
  readonly #resolved = new Map<Option, Codec | undefined>();

  constructor(program: ts.Program, directory: string) {
    this.#program = program;
    this.#checker = program.getTypeChecker();
    this.#directory = directory;
  }

  resolve(option: Option): Codec | undefined {
    return remember(this.#resolved, option, () => {
      const found = this.#find(option);
      if ("code" in found) this.problems.push({ ...found, place: option.place });
      else this.byModel.set(found.model, found);
      return "code" in found ? undefined : found;
    });
  }

  #find({ value, place }: Option): Codec | Message {
    const checker = this.#checker;
    const written = codecName(value);
    const [specifier, name = ""] = place ? [undefined, written] : written.split("#");
    const [root = "", ...members] = name.split(".");
    const asWritten = [...members];
    const namedIn = place ? this.#program.getSourceFile(place.file) : this.#moduleAt(specifier ?? "");
    const local =
      namedIn &&
      (place
        ? checker.resolveName(root, namedIn, ts.SymbolFlags.Value | ts.SymbolFlags.Alias, true)
        : this.#exportOf(namedIn, root));
    if (!namedIn || !local) return compileErrors.unknownCodec(written);

    let symbol = resolveAlias(checker, local);
    while (symbol.valueDeclaration && ts.isSourceFile(symbol.valueDeclaration) && members[0] !== undefined) {
      const exported = this.#exportOf(symbol.valueDeclaration, members.shift() ?? "");
      if (!exported) return compileErrors.unknownCodec(written);
      symbol = resolveAlias(checker, exported);
    }
    let type: ts.Type | undefined = checker.getTypeOfSymbol(symbol);
    for (const member of members) {
      const property: ts.Symbol | undefined = type?.getProperty(member);
      type = property && checker.getTypeOfSymbol(property);
    }
    const declaration = symbol.valueDeclaration ?? symbolOf(checker.getTypeOfSymbol(symbol))?.valueDeclaration;
    if (!type || !declaration) return compileErrors.unknownCodec(written);
    const wireType = methodResult(checker, type, "encode");
    if (!wireType || !methodResult(checker, type, "decode")) return compileErrors.notACodec(written);
    const id = stableId(declaration.getSourceFile(), [symbol.name, ...members].join("."), this.#directory);
    const carried = manifestOf(namedIn)?.codecs?.[root];
    return { model: { id, name, ...carried, namedIn: namedIn.fileName }, wireType, local, members: asWritten, namedIn };
  }

  #exportOf(file: ts.SourceFile, name: string): ts.Symbol | undefined {
    const module = this.#checker.getSymbolAtLocation(file);
    return module && this.#checker.tryGetMemberInModuleExports(name, module);
  }

  #moduleAt(specifier: string): ts.SourceFile | undefined {
    const withoutExtension = (file: string): string =>
      path.resolve(this.#directory, file).replace(/\.[cm]?[jt]sx?$/, "");
    const wanted = withoutExtension(specifier);
    return ownSourcesOf(this.#program).find((file) => withoutExtension(file.fileName) === wanted);
  }
}

/** Unwraps `with={@link codec}`, a spelling that makes an editor count the import as used. */
function codecName(value: string): string {
  return value.replace(/^\{@link\s+(\S+?)\s*\}$/, "$1");
}
