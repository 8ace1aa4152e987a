import { execFileSync } from "node:child_process";
import { rmSync } from "node:fs";
import path from "node:path";

const root = path.resolve(import.meta.dirname, "../..");

/** Tests run against the built package. The setup is inherited by each project, but one build serves all. */
export default function build() {
  if (process.env.CYCLESAFE_BUILT) return;
  rmSync(path.join(root, ".tmp"), { recursive: true, force: true });
  execFileSync("npm", ["run", "--silent", "build"], { cwd: root, stdio: "inherit" });
  process.env.CYCLESAFE_BUILT = "1";
}
