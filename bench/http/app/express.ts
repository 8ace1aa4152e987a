import type { RequestListener } from "node:http";
import express from "express";
import type { Employee } from "./entities.js";

export function typed(employees: Employee[]): RequestListener {
  return express().get("/", (_request, response) => {
    response.json(employees);
  });
}

// eslint-disable-next-line @typescript-eslint/no-explicit-any -- this route shows what a value with no type costs
export function untyped(employees: any): RequestListener {
  return express().get("/", (_request, response) => {
    response.json(employees);
  });
}

export function readyMade(text: string): RequestListener {
  return express().get("/", (_request, response) => {
    response.set("Content-Type", "application/json").send(text);
  });
}
