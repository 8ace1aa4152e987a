import { spawn } from "node:child_process";
import { once } from "node:events";
import path from "node:path";
import { stripVTControlCharacters } from "node:util";
import { vi } from "vitest";

/** A user's shell in that folder: its own tools on the path, and nothing of the test run or of `npm run`. */
function environmentIn(directory, extra) {
  const inherited = Object.entries(process.env).filter(
    ([name]) => !/^(VITEST|NODE_ENV$|NODE_PATH$|TEST$|npm_(lifecycle|package|config_local_prefix))/.test(name),
  );
  const tools = [];
  for (let folder = directory; folder !== path.dirname(folder); folder = path.dirname(folder)) {
    tools.push(path.join(folder, "node_modules/.bin"));
  }
  const system = process.env.PATH.split(path.delimiter).filter((folder) => !folder.endsWith("node_modules/.bin"));
  return {
    ...Object.fromEntries(inherited),
    NO_COLOR: "1",
    PATH: [...tools, ...system].join(path.delimiter),
    ...extra,
  };
}

/** Starts a shell command that keeps running, such as a watcher or a server. */
export function start(directory, command, env) {
  const child = spawn(command, {
    cwd: directory,
    env: environmentIn(directory, env),
    shell: true,
    detached: true,
    stdio: ["ignore", "pipe", "pipe"],
  });
  const closed = once(child, "close");
  let output = "";
  let read = 0;
  for (const stream of [child.stdout, child.stderr]) {
    stream.setEncoding("utf8").on("data", (text) => (output += stripVTControlCharacters(text)));
  }
  return {
    finished: closed.then(([status]) => ({ status, output })),
    /** Waits for new output that matches, and gives all that was printed since the last call. */
    until: (pattern) =>
      vi.waitFor(
        () => {
          const fresh = output.slice(read);
          if (!pattern.test(fresh)) throw new Error(`\`${command}\` did not print ${pattern}:\n${fresh}`);
          read = output.length;
          return fresh;
        },
        { timeout: 120_000, interval: 100 },
      ),
    async stop() {
      if (child.exitCode === null && child.signalCode === null) process.kill(-child.pid, "SIGKILL");
      await closed;
    },
  };
}

/** Runs a shell command and gives its `status` and `output`. */
export function attempt(directory, command, env) {
  return start(directory, command, env).finished;
}

/** Runs a shell command that has to succeed, and gives its output. */
export async function sh(directory, command, env) {
  const { status, output } = await attempt(directory, command, env);
  if (status !== 0) throw new Error(`\`${command}\` exited with ${status} in ${directory}:\n${output}`);
  return output.trim();
}
