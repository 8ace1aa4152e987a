/** The files of a project with `count` mutually related entities, and as many files that serialize them. */
export function relatedEntities(count) {
  const files = {};
  for (let n = 0; n < count; n++) {
    const [next, previous, far] = [n + 1, n + count - 1, n + 7].map((index) => index % count);
    files[`src/entity${n}.ts`] = `
      ${[next, previous, far].map((other) => `import type { Entity${other} } from "./entity${other}.js";`).join("\n")}
      /** @serializable */
      export class Entity${n} {
        id = ${n};
        name = "";
        note: string | null = null;
        active = true;
        createdAt = new Date(0);
        /** @serialize ignore */
        secret = "";
        owner?: Entity${previous};
        items: Entity${next}[] = [];
        related?: Entity${far}[];
      }`;
    files[`src/route${n}.ts`] = `
      import { stringify } from "cyclesafe";
      import type { Entity${n} } from "./entity${n}.js";
      export const send = (entity: Entity${n}): string => stringify(entity);
      export const sendAll = (entities: Entity${n}[]): string => JSON.stringify({ entities, total: entities.length });`;
  }
  return files;
}
