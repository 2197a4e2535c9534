const side = 200;
/** @type {() => number[][]} */
const grid = () => Array.from({ length: side }, () => Array.from({ length: side }, () => 0));
/** @type {(now: number[][], next: number[][]) => number} */
const advance = (now, next) => {
  let alive = 0;
  for (let y = 0; y < side; y++) {
    const up = (y + side - 1) % side, down = (y + 1) % side;
    for (let x = 0; x < side; x++) {
      const left = (x + side - 1) % side, right = (x + 1) % side;
      const n = now[up][left] + now[up][x] + now[up][right] + now[y][left] + now[y][right]
        + now[down][left] + now[down][x] + now[down][right];
      next[y][x] = n === 3 || (n === 2 && now[y][x] === 1) ? 1 : 0;
      alive += next[y][x];
    }
  }
  return alive;
};
const boards = [grid(), grid()];
for (let i = 0, seed = 1; i < side * side; i++) {
  seed = (seed * 48271) % 2147483647;
  boards[0][Math.trunc(i / side)][i % side] = seed % 2;
}
let total = 0;
for (let i = 0; i < 400; i++) total += advance(boards[i % 2], boards[1 - (i % 2)]);
console.log(`${total}`);
