import type { Message } from "../model/problem.js";

export const message = (code: number, text: string): Message => ({ code, text });
