/** @typedef {{ x: number, y: number, z: number }} Vec */
/** @type {(x: number, y: number, z: number) => Vec} */
const vec = (x, y, z) => ({ x, y, z });
/** @type {(a: Vec, b: Vec) => Vec} */
const add = (a, b) => vec(a.x + b.x, a.y + b.y, a.z + b.z);
/** @type {(a: Vec, k: number) => Vec} */
const times = (a, k) => vec(a.x * k, a.y * k, a.z * k);
/** @type {(a: Vec, b: Vec) => number} */
const dot = (a, b) => a.x * b.x + a.y * b.y + a.z * b.z;

const particles = [];
for (let n = 0; n < 1000; n++) particles.push({ at: vec(n * 0.01, 1, 0.5), speed: vec(0.1, n * 0.001, 0.2), laps: 0 });
for (let step = 0; step < 4000; step++) {
  for (let i = 0; i < particles.length; i++) {
    const p = particles[i];
    p.speed = add(p.speed, times(p.at, -0.01));
    p.at = add(p.at, times(p.speed, 0.01));
    if (dot(p.at, p.speed) > 0) p.laps++;
  }
}
console.log(`${particles.reduce((sum, p) => sum + p.laps, 0)}`);
