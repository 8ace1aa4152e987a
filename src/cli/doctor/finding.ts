import { type Colour, indent, paint } from "../terminal.js";

export interface Finding {
  readonly status: "ok" | "warn" | "fail" | "skip";
  /** The first line says what was found; any others, what to do. */
  readonly text: string;
}

const COLOURS: Record<Finding["status"], Colour> = { ok: "green", warn: "yellow", fail: "red", skip: "dim" };
const MAX_LISTED = 10;

const finding =
  (status: Finding["status"]) =>
  (...lines: readonly string[]): Finding => ({ status, text: lines.join("\n") });

export const ok = finding("ok");
export const warn = finding("warn");
export const fail = finding("fail");
export const skip = finding("skip");

export function format({ status, text }: Finding): string {
  return paint(COLOURS[status], status.padEnd(6)) + indent(text, 6).trimStart();
}

/** The first few of what may be hundreds. */
export function listed(lines: readonly string[]): string[] {
  const rest = lines.length - MAX_LISTED;
  return [...lines.slice(0, MAX_LISTED), ...(rest > 0 ? [`and ${rest} more`] : [])].map((line) => indent(line, 2));
}
