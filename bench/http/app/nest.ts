import type { RequestListener } from "node:http";
import { ClassSerializerInterceptor, Controller, Get, Header, Module, type Type } from "@nestjs/common";
import { NestFactory, Reflector } from "@nestjs/core";
import { CyclesafeInterceptor } from "cyclesafe/nest";
import type { Employee } from "./entities.js";

async function listenerOf(controller: Type, Interceptor?: typeof ClassSerializerInterceptor): Promise<RequestListener> {
  @Module({ controllers: [controller] })
  class App {}
  const app = await NestFactory.create(App, { logger: false });
  if (Interceptor) app.useGlobalInterceptors(new Interceptor(app.get(Reflector)));
  return (await app.init()).getHttpAdapter().getInstance() as RequestListener;
}

function controllerOf(employees: Employee[]): Type {
  @Controller()
  class Employees {
    @Get() list(): Employee[] {
      return employees;
    }
  }
  return Employees;
}

export function withCyclesafe(employees: Employee[]): Promise<RequestListener> {
  return listenerOf(controllerOf(employees), CyclesafeInterceptor);
}

export function withClassSerializer(employees: Employee[]): Promise<RequestListener> {
  return listenerOf(controllerOf(employees), ClassSerializerInterceptor);
}

export function readyMade(text: string): Promise<RequestListener> {
  @Controller()
  class Text {
    @Get() @Header("Content-Type", "application/json") list(): string {
      return text;
    }
  }
  return listenerOf(Text);
}
