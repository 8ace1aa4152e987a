import "reflect-metadata";
import { ClassSerializerInterceptor, Controller, Get, Module, SerializeOptions, UseInterceptors } from "@nestjs/common";
import { NestFactory, Reflector } from "@nestjs/core";
import { CyclesafeInterceptor } from "../../../dist/nest.mjs";

/** An object gets a plan when its keys come again, one level of a response at a time. */
function prepare(interceptor, make, options) {
  try {
    for (let level = 0; level < 3; level++) interceptor.serialize(make(), options);
  } catch {
    // The request fails in the same way.
  }
}

/**
 * A Nest app on loopback with one route. `theirs` and `ours` each make a request that the route answers with `make()`,
 * behind Nest's interceptor or ours. `defaults` go to its constructor, and `options` to `@SerializeOptions`.
 */
export async function startServer() {
  let current;
  class Route {
    answer() {
      return current.make();
    }
  }
  const descriptor = Object.getOwnPropertyDescriptor(Route.prototype, "answer");
  const outer = { intercept: (context, next) => current.outer?.(context, next.handle()) ?? next.handle() };
  const chosen = { intercept: (context, next) => current.interceptor.intercept(context, next) };
  for (const decorate of [Get(), UseInterceptors(outer, chosen)]) decorate(Route.prototype, "answer", descriptor);
  Controller()(Route);
  class App {}
  Module({ controllers: [Route] })(App);

  const app = await NestFactory.create(App, { logger: false });
  app.useGlobalFilters({
    catch: (error, host) =>
      host
        .switchToHttp()
        .getResponse()
        .status(500)
        .json({ error: String(error) }),
  });
  await app.listen(0, "127.0.0.1");
  const url = await app.getUrl();

  function request(Interceptor, make, { defaults, options, outer } = {}) {
    current = { make, outer, interceptor: new Interceptor(app.get(Reflector), defaults) };
    if (Interceptor !== ClassSerializerInterceptor) prepare(current.interceptor, make, { ...defaults, ...options });
    SerializeOptions(options)(Route.prototype, "answer", descriptor);
    return fetch(url);
  }

  async function ask(Interceptor, make, setup) {
    const response = await request(Interceptor, make, setup);
    const text = await response.text();
    const isJson = response.headers.get("content-type")?.includes("json");
    return { status: response.status, body: isJson ? JSON.parse(text) : text };
  }
  return {
    ask,
    /** The headers and the text, with an interceptor around `whose` that is given the observable of its results. */
    async textOf(whose, make, outer) {
      const Interceptor = whose === "ours" ? CyclesafeInterceptor : ClassSerializerInterceptor;
      const response = await request(Interceptor, make, { outer });
      return { headers: [...response.headers].filter(([name]) => name !== "date"), text: await response.text() };
    },
    theirs: (make, setup) => ask(ClassSerializerInterceptor, make, setup),
    ours: (make, setup) => ask(CyclesafeInterceptor, make, setup),
    close: () => app.close(),
  };
}
