// Times the replay of a long match: `node tests/browser/replay.bench.js`.

import { bot, story } from './harness.js';

const STEPS = 100_000;

/** Runs in the page: the milliseconds of script and layout that each of 200 jumps of the slider takes. */
async function jumps(slider) {
  const window = slider.ownerDocument.defaultView;
  const frame = () =>
    new Promise((resolve) => window.requestAnimationFrame(() => resolve(performance.now())));
  const times = [];
  for (let jump = 1; jump <= 200; jump++) {
    // The app's own drawing falls between these two callbacks of one frame.
    const before = frame();
    slider.value = (jump * 48_271) % slider.max;
    slider.dispatchEvent(new Event('input'));
    await frame();
    slider.getBoundingClientRect();
    times.push(performance.now() - (await before));
  }
  return times.sort((a, b) => a - b);
}

for (const [name, game, algorithm, choices] of [
  ['paging, k = 8', { kind: 'paging', k: 8 }, 'lru', 12],
  ['paging, k = 5,000', { kind: 'paging', k: 5000 }, 'lru', 9000],
  [
    '3 servers on a circle',
    { kind: 'k_server', metric: { kind: 'circle', points: 12 }, servers: [0, 4, 8] },
    'balance',
    12,
  ],
]) {
  story(name, async (arrive) => {
    const [player, { page }] = [await bot(), await arrive()];
    const match = await player.create({ game, algorithm, steps: STEPS });
    let seed = 1;
    const random = () => (seed = (seed * 48_271) % 2_147_483_647) % choices;
    for (let step = 1; step < STEPS; step += 10_000)
      await player.send(match, step, Array.from({ length: 10_000 }, random));

    const started = performance.now();
    await page.goto(`/matches/${match.id}`);
    await page.locator(`[type=range][max="${STEPS}"]`).waitFor();
    await page.locator('.side.optimum').waitFor();
    const seconds = (performance.now() - started) / 1000;
    const times = await page.getByLabel('Replay position').evaluate(jumps);
    console.log(
      `${name}: loads in ${seconds.toFixed(1)} s; a jump takes ${times[100].toFixed(0)} ms, p95 ${times[190].toFixed(0)} ms`,
    );
  });
}
