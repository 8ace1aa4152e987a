/** One problem at one place, with the fields of ESLint's JSON. Lines and columns count from 1. */
export interface Report {
  readonly filePath: string;
  /** `cyclesafe/no-cyclic-serialization`, or the code of a compile error, such as `TS95103`. */
  readonly ruleId: string;
  readonly messageId?: string | undefined;
  /** 1 is a warning, 2 an error. */
  readonly severity: 1 | 2;
  readonly message: string;
  readonly line: number;
  readonly column: number;
  readonly endLine: number;
  readonly endColumn: number;
}

export interface Outcome {
  readonly reports: readonly Report[];
  readonly checked: number;
  /** What the check did not cover, such as files that no tsconfig includes. */
  readonly notes: readonly string[];
  /** Why files that were asked for could not be checked. */
  readonly failures: readonly string[];
}

export function inOrder(reports: readonly Report[]): Report[] {
  const distinct = new Map(reports.map((report) => [JSON.stringify(report), report]));
  return [...distinct.values()].sort(
    (a, b) =>
      Number(a.filePath > b.filePath) - Number(a.filePath < b.filePath) || a.line - b.line || a.column - b.column,
  );
}
