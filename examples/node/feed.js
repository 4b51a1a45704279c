// Flies three drones around Zürich, reporting five times a second.
//   node feed.js http://localhost:7400/v1/datasets/drones [REPORTS]
import { randomUUID } from 'node:crypto';
import { setTimeout } from 'node:timers/promises';
import { connect, fail } from './orrery.js';

const [url, reports = Infinity] = process.argv.slice(2);
if (!url) fail('usage: node feed.js DATASET_URL [REPORTS]');

const ids = ['drone-1', 'drone-2', 'drone-3'];
const publisher = randomUUID();
const stream = await connect(url, (message) => {
  if (message.acknowledgement && message.id === Number(reports)) stream.close();
});

for (let sequence = 1; sequence <= reports; sequence++) {
  if (sequence > 1) await setTimeout(200);
  const millis = Date.now();
  const samples = {
    entities: ids.map((_, handle) => handle),
    timeScale: 'TIME_SCALE_UNIX',
    times: ids.map(() => `${millis}000000`),
    shape: 'SHAPE_DEGREES',
    values: ids.flatMap((_, i) => {
      const angle = millis / 20_000 + 2 * i;
      return [8.54 + 0.01 * Math.cos(angle), 47.37 + 0.007 * Math.sin(angle), 600];
    }),
  };
  stream.send({ id: sequence, publish: { publisher, sequence, ids, updates: [{ samples }] } });
}
