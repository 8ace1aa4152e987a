import { CyclesafeError, type CyclesafeErrorCode } from "./errors.js";

export type Segment = string | number;

/** An error on its way out of a walk. Each level adds its step, so the walk itself keeps no path. */
export class Failure extends Error {
  readonly code: CyclesafeErrorCode;
  /** Innermost first. */
  readonly segments: Segment[] = [];

  constructor(code: CyclesafeErrorCode, message: string, options?: { cause: unknown }) {
    super(message, options);
    this.code = code;
  }
}

export function isStackOverflow(error: unknown): boolean {
  return error instanceof RangeError && /call stack/i.test(error.message);
}

export function tooDeep(options?: { cause: unknown }): Failure {
  const advice =
    "Tag one side of a many-to-many relation `@serialize ref`, set `relations`, or send the text of stringify().";
  return new Failure("limit", `The value is nested too deeply for native code. ${advice}`, options);
}

/** Notes that `error` came from beneath `segment`. Anything but a `Failure` was thrown by the user's code. */
export function within(error: unknown, segment?: Segment): Failure {
  const failure =
    error instanceof Failure
      ? error
      : isStackOverflow(error)
        ? tooDeep({ cause: error })
        : new Failure("read", `A getter, codec or toJSON threw${error instanceof Error ? `: ${error.message}` : "."}`, {
            cause: error,
          });
  if (segment !== undefined) failure.segments.push(segment);
  return failure;
}

export function formatSegment(segment: Segment): string {
  if (typeof segment === "string" && /^[\p{ID_Start}$_#][\p{ID_Continue}$]*$/u.test(segment)) return `.${segment}`;
  return `[${JSON.stringify(segment)}]`;
}

/** The error that the caller sees. */
export function toPublicError(error: unknown): CyclesafeError {
  const failure = within(error);
  const path = failure.segments.reduceRight<string>((text, segment) => text + formatSegment(segment), "$");
  const shown = path.length > 200 ? `${path.slice(0, 100)}…${path.slice(-100)}` : path;
  const options = "cause" in failure ? { cause: failure.cause } : undefined;
  return new CyclesafeError(failure.code, `At ${shown}: ${failure.message}`, path, options);
}

/** Behind a stand-in, the app gets the error that its own getter or `toJSON` threw, as it did without cyclesafe. */
export function toStandInError(error: unknown): unknown {
  const failure = within(error);
  return failure.code === "read" ? failure.cause : toPublicError(failure);
}
