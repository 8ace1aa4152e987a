import { afterAll } from "vitest";
import { save } from "./save.cjs";

// Vitest kills its workers, so they never get to "exit".
afterAll(save);
