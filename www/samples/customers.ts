// Invented customers of an online shop, of five kinds.
import { Random } from "./random.js";

const HEADER =
  "Customer ID,Age,Region,Year joined,Order frequency (a year),Order value ($),Days inactive,Discount use (%),Loyalty card";

const KINDS = [
  { share: 30, age: 44, since: 2018, orders: 7, order: 55, days: 35, discount: 18, card: 0.45 },
  { share: 24, age: 31, since: 2021, orders: 13, order: 24, days: 20, discount: 64, card: 0.55 },
  { share: 20, age: 49, since: 2016, orders: 2, order: 42, days: 300, discount: 28, card: 0.12 },
  { share: 14, age: 42, since: 2015, orders: 32, order: 105, days: 7, discount: 14, card: 0.93 },
  { share: 12, age: 57, since: 2020, orders: 2.5, order: 320, days: 95, discount: 7, card: 0.2 },
];

export function customers(count = 1200): string {
  const random = new Random(20_060_527);
  const shares = KINDS.map(({ share }) => share);
  const lines = Array.from({ length: count }, (_, row) => {
    const kind = random.pick(KINDS, shares);
    return [
      `C${10_001 + row}`,
      random.chance(0.03) ? "" : random.whole(kind.age, 9, 18, 85),
      random.pick(["North", "South", "East", "West"], [3, 3, 2, 2]),
      random.whole(kind.since, 2.4, 2008, 2025),
      Math.max(Math.round(random.amount(kind.orders, 0.36)), 1),
      random.amount(kind.order, 0.3).toFixed(2),
      Math.ceil(random.amount(kind.days, 0.5)),
      random.whole(kind.discount, 9, 0, 100),
      random.chance(kind.card) ? "yes" : "no",
    ].join();
  });
  return [HEADER, ...lines].join("\n");
}
