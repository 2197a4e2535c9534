const { createCanvas } = require("@napi-rs/canvas");
const canvas = createCanvas(1000, 1000);
const pen = canvas.getContext("2d");
for (let y = 0; y < 1000; y++) {
  for (let x = 0; x < 1000; x++) {
    pen.fillStyle = `rgb(${x >> 2},${y >> 2},${Math.trunc((x * y) / 4000)})`;
    pen.fillRect(x, y, 1, 1);
  }
}
require("fs").writeFileSync("1.png", canvas.toBuffer("image/png"));
