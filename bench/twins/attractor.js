const side = 128;
/** @type {number[]} */
const cells = [];
while (cells.length < side * side) cells.push(0);

let x = 0.1, y = 0.1;
for (let i = 0; i < 30000000; i++) {
  const next = 1.0 - 1.4 * x * x + y;
  y = 0.3 * x;
  x = next;
  cells[Math.round((y + 0.5) * (side - 1)) * side + Math.round(((x + 1.5) / 3.0) * (side - 1))]++;
}
console.log(`${cells.reduce((sum, cell) => (sum * 31 + cell) % 1000003, 0)}`);
