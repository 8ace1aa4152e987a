/** Five TypeORM entities: two loops that share a type, a tree, a relation that is ignored and a type on no loop. */
export const SHOP = {
  "src/shop.ts": `
    import { Column, Entity, ManyToOne, OneToMany, PrimaryColumn, type Relation } from "typeorm";

    /** @serializable */
    @Entity()
    export class Customer {
      @PrimaryColumn() id!: number;
      @OneToMany(() => Order, (order) => order.customer) orders!: Order[];
    }

    @Entity()
    export class Order {
      @PrimaryColumn() id!: number;
      @ManyToOne(() => Customer) customer!: Relation<Customer>;
      @OneToMany(() => Line, (line) => line.order) lines!: Line[];
    }

    @Entity()
    export class Line {
      @PrimaryColumn() id!: number;
      @ManyToOne(() => Order) order!: Relation<Order>;
      @ManyToOne(() => Product) product!: Relation<Product>;
    }

    @Entity()
    export class Product {
      @PrimaryColumn() id!: number;
      @Column() added!: Date;
      @ManyToOne(() => Category) category!: Relation<Category>;
    }

    @Entity()
    export class Category {
      @PrimaryColumn() id!: number;
      @ManyToOne(() => Category) parent!: Category | null;
      /** @serialize ignore */
      @OneToMany(() => Product, (product) => product.category) products!: Product[];
    }`,
};

const AREAS = ["Billing", "Catalog", "Crm", "Fleet", "Payroll", "Project", "Sales", "Stock", "Support", "Warehouse"];
const THINGS = [
  ...["Account", "Address", "Batch", "Contact", "Contract", "Document", "Entry", "Event", "Group", "Item"],
  ...["Location", "Note", "Plan", "Policy", "Rate", "Report", "Schedule", "Status", "Tag", "Unit"],
];

/**
 * 200 types in 200 files. In each of ten areas, the first fifteen form a tree with two-way relations and the last five
 * are look-up tables. Every third type points to CrmAccount, and the first six areas are tied to it both ways.
 */
export function largeModel() {
  const fields = new Map(AREAS.flatMap((area) => THINGS.map((thing) => [area + thing, []])));
  const add = (owner, name, type, suffix = "") => fields.get(owner).push({ name, type, suffix });
  const tie = (parent, child) => {
    add(parent, `${child[0].toLowerCase()}${child.slice(1)}List`, child, "[]");
    add(child, `${parent[0].toLowerCase()}${parent.slice(1)}`, parent);
  };
  for (const [number, area] of AREAS.entries()) {
    for (const [index, thing] of THINGS.slice(0, 15).entries()) {
      if (index > 0) tie(area + THINGS[Math.floor((index - 1) / 3)], area + thing);
      add(area + thing, "lookup", area + THINGS[15 + (index % 5)]);
      if (index % 3 === 0) add(area + thing, "createdBy", "CrmAccount");
    }
    if (number < 6 && area !== "Crm") tie("CrmAccount", `${area}Account`);
  }
  const source = (name, own) => [
    ...[...new Set(own.map(({ type }) => type))]
      .filter((type) => type !== name)
      .map((type) => `import type { ${type} } from "./${type}.js";`),
    `export interface ${name} { id: number; ${own.map((one) => `${one.name}: ${one.type}${one.suffix};`).join(" ")} }`,
  ];
  return Object.fromEntries([...fields].map(([name, own]) => [`src/${name}.ts`, source(name, own).join("\n")]));
}
