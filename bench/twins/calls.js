/** @type {(n: number) => number} */
const fib = (n) => (n < 2 ? n : fib(n - 1) + fib(n - 2));
/** @type {(k: number) => (x: number) => number} */
const scaler = (k) => (x) => (x * k + 1) % 1000003;

const triple = scaler(3);
let total = 1;
for (let i = 0; i < 10000000; i++) total = triple(total);
console.log(`${fib(36)} ${total}`);
