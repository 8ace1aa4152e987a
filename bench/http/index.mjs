import assert from "node:assert/strict";
import { fork } from "node:child_process";
import { once } from "node:events";
import { readdirSync, readFileSync } from "node:fs";
import path from "node:path";
import ts from "typescript";
import { median } from "../measure.mjs";
import { openLoad, responseOf } from "./load.mjs";

const FORMATS = { ESM: "module", CommonJS: "commonjs" };

/** Each contender answers so many requests before it is timed, which is enough for the engine to optimize it. */
const WARM_UP = 1500;
/** In milliseconds. */
const TURN = 50;
const ROUNDS = 13;

/** The app in `src`, which cyclesafe builds, and the same app in `plain`, compiled without it. */
function filesOf(type) {
  const app = path.join(import.meta.dirname, "app");
  const module = type === "module" ? "esnext" : "commonjs";
  const compilerOptions = { target: "es2022", module, experimentalDecorators: true };
  const files = {};
  for (const name of readdirSync(app)) {
    const source = readFileSync(path.join(app, name), "utf8");
    files[`src/${name}`] = source;
    files[`plain/${name.replace(/ts$/, "js")}`] = ts.transpileModule(source, { compilerOptions }).outputText;
  }
  return files;
}

async function startServer(node, directory) {
  const env = { ...process.env, NODE_ENV: "production" };
  const child = fork(path.join(import.meta.dirname, "server.mjs"), [directory], { execPath: node, execArgv: [], env });
  const ended = new AbortController();
  child.on("exit", () => ended.abort());
  const message = async () => (await once(child, "message", { signal: ended.signal }))[0];
  return {
    races: await message(),
    async cpuMicroseconds() {
      child.send("cpu");
      const { user, system } = await message();
      return user + system;
    },
    stop: () => child.kill(),
  };
}

/** Opens a load on each contender of a race, once all have given the same status, headers and body. */
async function contendersOf({ peer, limit, routes }) {
  const withoutTime = (response) => response.replace(/^Date: .*/m, "");
  const expected = await responseOf(peer);
  assert.match(expected, /^HTTP\/1\.1 200 /);
  const contenders = {};
  for (const [name, port] of Object.entries({ peer, ...routes, limit })) {
    assert.equal(withoutTime(await responseOf(port)), withoutTime(expected), name);
    contenders[name] = { load: await openLoad(port, expected.length), rates: [], costs: [] };
  }
  return contenders;
}

/** The contenders take turns, so that a busy moment hits all alike, and each figure is the median of its turns. */
async function rowsOf(server) {
  const races = [];
  for (const race of server.races) races.push({ ...race, contenders: await contendersOf(race) });
  const all = races.flatMap(({ contenders }) => Object.values(contenders));
  for (const { load } of all) for (let done = 0; done < WARM_UP;) done += (await load.run(TURN)).requests;
  for (let round = 0; round < ROUNDS; round++) {
    for (const { load, rates, costs } of round % 2 === 0 ? all : all.toReversed()) {
      const before = await server.cpuMicroseconds();
      const { requests, seconds } = await load.run(TURN);
      rates.push(requests / seconds);
      costs.push(((await server.cpuMicroseconds()) - before) / requests);
    }
  }
  for (const { load } of all) load.close();

  return races.flatMap(({ entities, routes, contenders }) =>
    Object.keys(routes).map((route) => {
      const medians = (figure) => ({
        ours: Math.round(median(contenders[route][figure])),
        peer: Math.round(median(contenders.peer[figure])),
        limit: Math.round(median(contenders.limit[figure])),
      });
      return { route, entities, ...medians("rates"), cpu: medians("costs") };
    }),
  );
}

/**
 * Requests a second over loopback, as rows of `{ route, entities, node, format, ours, peer, limit, cpu }`. The peer is
 * the same Express route without cyclesafe, or the same Nest route under `ClassSerializerInterceptor`. The limit is a
 * route that sends a ready-made string. `cpu` has the server's microseconds for one request to each of the three.
 */
export async function measureHttp({ install, nodes }) {
  const rows = [];
  for (const [format, type] of Object.entries(FORMATS)) {
    const options = { type, compilerOptions: { experimentalDecorators: true }, config: { guard: true } };
    const directory = await install(filesOf(type), options);
    for (const [node, program] of Object.entries(nodes)) {
      const server = await startServer(program, directory);
      try {
        for (const row of await rowsOf(server)) rows.push({ ...row, node, format });
      } finally {
        server.stop();
      }
    }
  }
  return rows;
}
