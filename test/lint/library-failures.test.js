// What the reports on library types and sinks predict, shown on the real packages.
import { once } from "node:events";
import { createServer } from "node:http";
import { createRequire } from "node:module";
import { afterAll, beforeAll, describe, expect, test, vi } from "vitest";

const require = createRequire(import.meta.url);

/** The error of the native serializer, which names the properties on the loop. */
function failureOf(value) {
  try {
    return JSON.stringify(value);
  } catch (error) {
    return error.message;
  }
}

function expectLoop(failure, ...properties) {
  expect(failure).toMatch(/^Converting circular structure/);
  for (const property of properties) expect(failure).toContain(`property '${property}`);
}

class Guarded {
  self = this;
  toJSON() {
    return "cut";
  }
}

describe("on a server", () => {
  const seen = {};
  let server, url;

  beforeAll(async () => {
    const app = require("express")().get("/", (request, response) => {
      for (const [name, value] of Object.entries({ request, response, socket: request.socket }))
        seen[name] = failureOf(value);
      response.json({});
    });
    server = createServer(app).listen(0, "127.0.0.1");
    await once(server, "listening");
    url = `http://127.0.0.1:${server.address().port}`;
  });
  afterAll(() => void server.close().closeAllConnections());

  test("requests, responses and sockets of Node, Express and axios loop", async () => {
    const response = await require("axios").get(url, { proxy: false });
    for (const failure of [seen.request, seen.response, seen.socket]) expectLoop(failure, "parser", "socket");
    expectLoop(failureOf(response), "res", "req");
    expectLoop(failureOf(response.request), "res", "req");
  });

  test("an axios error has a toJSON, and its response has none", async () => {
    const error = await require("axios")
      .get(`${url}/missing`, { proxy: false })
      .catch((thrown) => thrown);
    expect(JSON.parse(JSON.stringify(error)).status).toBe(404);
    expectLoop(failureOf(error.response), "res", "req");
  });

  test("socket.io's objects loop; emit overflows on a loop, but calls toJSON", async () => {
    const io = new (require("socket.io").Server)(server);
    const client = require("socket.io-client").io(url, { transports: ["websocket"] });
    const [socket] = await once(io, "connection");
    try {
      expectLoop(failureOf(socket), "server", "sockets");
      expectLoop(failureOf(io), "server", "sockets");
      expectLoop(failureOf(client), "io", "nsps");
      expect(() => socket.emit("value", { ...new Guarded(), self: socket })).toThrow(RangeError);
      const received = new Promise((resolve) => client.once("value", resolve));
      socket.emit("value", new Guarded());
      expect(await received).toBe("cut");
    } finally {
      client.close();
    }
  });

  test("Fastify's request and reply loop, and a response schema cuts a loop", async () => {
    const fastify = require("fastify")();
    const schema = { response: { 200: { type: "object", properties: { id: { type: "number" } } } } };
    const loop = { id: 1 };
    loop.self = loop;
    fastify.get("/", (request, reply) => [failureOf(request), failureOf(reply)]);
    fastify.get("/bare", () => loop).get("/listed", { schema }, () => loop);
    const address = await fastify.listen({ port: 0, host: "127.0.0.1" });
    const get = async (route) => (await fetch(address + route)).json();
    try {
      const [request, reply] = await get("/");
      expectLoop(request, "parser", "socket");
      expectLoop(reply, "parser", "socket");
      expectLoop((await get("/bare")).message, "self");
      expect(await get("/listed")).toEqual({ id: 1 });
    } finally {
      await fastify.close();
    }
  });
});

test("timers loop", () => {
  const [timeout, first, second] = [setTimeout(() => {}), setImmediate(() => {}), setImmediate(() => {})];
  for (const timer of [timeout, first, second]) expectLoop(failureOf(timer), "_idlePrev", "_idleNext");
});

test("DOM objects lose their data, and loop under React, as its elements and events do", () => {
  const { window } = new (require("jsdom").JSDOM)("<main>text</main>");
  const main = window.document.querySelector("main");
  expect(JSON.stringify([main, new window.Event("click")])).toBe('[{},{"isTrusted":false}]');
  expectLoop(failureOf(window));

  for (const name of ["window", "document", "navigator"]) vi.stubGlobal(name, window[name]);
  const { createElement } = require("react");
  const seen = {};
  function Button() {
    const element = createElement("button", { onClick: (event) => (seen.event = failureOf(event)) });
    seen.element = failureOf(element);
    return element;
  }
  const root = require("react-dom/client").createRoot(main);
  require("react-dom").flushSync(() => root.render(createElement(Button)));
  main.firstChild.click();
  expectLoop(failureOf(main.firstChild), "__reactFiber", "stateNode");
  expectLoop(seen.event, "__reactFiber", "stateNode");
  expectLoop(seen.element, "stateNode");
});

test("Next.js props ignore toJSON, and refuse dates and class instances", () => {
  const { isSerializableProps } = require("next/dist/lib/is-serializable-props");
  const check = (value) => () => isSerializableProps("/", "getStaticProps", { value });
  for (const value of [new Guarded(), new Date(), 1n, new Set()]) expect(check(value)).toThrow(/cannot be serialized/);
});

test("class-transformer ignores toJSON, and reads sets and maps", () => {
  const { instanceToPlain } = require("class-transformer");
  expect(() => instanceToPlain(new Guarded())).toThrow(RangeError);
  expect(instanceToPlain({ set: new Set([1]), map: new Map([["a", 1]]) })).toEqual({ set: [1], map: { a: 1 } });
});

test("JSON throws on a bigint, and loses maps, sets, errors and promises", () => {
  expect(() => JSON.stringify(1n)).toThrow(TypeError);
  expect(JSON.stringify([new Map([[1, 2]]), new Set([1]), new Error("a"), Promise.resolve(1)])).toBe("[{},{},{},{}]");
});
