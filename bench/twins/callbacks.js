/** @typedef {(x: number) => number} Step */
/** @type {(list: number[], f: Step) => number[]} */
const mapped = (list, f) => {
  const out = [];
  for (let i = 0; i < list.length; i++) out.push(f(list[i]));
  return out;
};
/** @type {(list: number[], total: number, f: (total: number, x: number) => number) => number} */
const fold = (list, total, f) => {
  for (let i = 0; i < list.length; i++) total = f(total, list[i]);
  return total;
};
/** @type {(f: Step, g: Step) => Step} */
const compose = (f, g) => (x) => g(f(x));
/** @type {(k: number) => Step} */
const adder = (k) => (x) => x + k;

let numbers = Array.from({ length: 1000 }, (_, i) => i);
let total = 0;
for (let round = 0; round < 10000; round++) {
  numbers = mapped(numbers, compose(adder(round), (x) => (x * 7) % 1009));
  total = fold(numbers, total, (sum, x) => (sum + x) % 1000003);
  total += fold(numbers, 0, (most, x) => Math.max(most, x));
}
console.log(`${total}`);
