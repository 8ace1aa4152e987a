export const EXIT = { ok: 0, incomplete: 1, cannotRun: 2 } as const;

export type ExitCode = (typeof EXIT)[keyof typeof EXIT];

/** Something that the user can put right. It is shown as its message alone. */
export class CliError extends Error {}

/** A refusal by the operating system, such as a missing folder or a read-only file. */
export function isSystemError(error: unknown): error is NodeJS.ErrnoException {
  return error instanceof Error && "syscall" in error;
}
