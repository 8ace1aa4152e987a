import { once } from "node:events";
import { createServer } from "node:http";
import path from "node:path";
import { pathToFileURL } from "node:url";

/*
 * Serves every contender of one project, each on a port of its own. They share a process, so that the same optimized
 * code of Node and of the framework serves them all.
 */

const [directory] = process.argv.slice(2);

async function appIn(folder) {
  const load = (name) => import(pathToFileURL(path.join(directory, folder, `${name}.js`)));
  return { ...(await load("entities")), express: await load("express"), nest: await load("nest") };
}

async function portOf(listener) {
  const server = createServer(await listener).listen(0, "127.0.0.1");
  server.keepAliveTimeout = 0;
  await once(server, "listening");
  return server.address().port;
}

const [built, plain] = [await appIn("dist"), await appIn("plain")];
const races = [];
for (const entities of [100, 1]) {
  for (const hasDates of [true, false]) {
    const [ours, theirs] = [
      await built.loadEmployees(entities, hasDates),
      await plain.loadEmployees(entities, hasDates),
    ];
    const text = JSON.stringify(theirs);
    const dates = hasDates ? "Dates" : "no Dates";
    races.push({
      entities,
      peer: await portOf(plain.express.typed(theirs)),
      limit: await portOf(plain.express.readyMade(text)),
      routes: {
        [`Express, ${dates}`]: await portOf(built.express.typed(ours)),
        // Its own rows, so that nothing that another route has noted about them tells their type.
        [`Express, any, ${dates}`]: await portOf(built.express.untyped(await built.loadEmployees(entities, hasDates))),
      },
    });
    if (!hasDates) continue;
    races.push({
      entities,
      peer: await portOf(plain.nest.withClassSerializer(theirs)),
      limit: await portOf(plain.nest.readyMade(text)),
      routes: { "Nest, Dates": await portOf(built.nest.withCyclesafe(await built.loadEmployees(entities, true))) },
    });
  }
}

process.on("message", () => process.send(process.cpuUsage()));
process.on("disconnect", () => process.exit());
process.send(races);
