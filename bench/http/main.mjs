import { install } from "../support/install.mjs";
import { installNodes } from "../support/nodes.mjs";
import { measureHttp } from "./index.mjs";

/* Runs the HTTP benchmark alone, on what `npm run build` last built. */

const rows = await measureHttp({ install, nodes: installNodes() });
console.table(
  rows.map(({ route, entities, node, format, ours, peer, limit, cpu }) => ({
    route,
    entities,
    node: `${node} ${format}`,
    ours,
    peer,
    limit,
    "ours ÷ peer": Number((ours / peer).toFixed(2)),
    "µs of CPU": `${cpu.ours} / ${cpu.peer} / ${cpu.limit}`,
  })),
);
