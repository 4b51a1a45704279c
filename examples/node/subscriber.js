// Prints a dataset's frames as JSON lines: live, or replayed from a time in TAI nanoseconds.
//   node subscriber.js http://localhost:7400/v1/datasets/drones [FRAMES [FROM]]
import { Decoder } from './decoder.js';
import { connect, dateOf, fail } from './orrery.js';

const [url, frames = Infinity, from] = process.argv.slice(2);
if (!url) fail('usage: node subscriber.js DATASET_URL [FRAMES [FROM]]');

const decoder = new Decoder();
let printed = 0;
const stream = await connect(url, ({ frame }) => {
  if (frame && printed < frames && decoder.apply(frame)) {
    console.log(JSON.stringify({ time: dateOf(frame.time ?? 0), entities: decoder.entities() }));
    if (++printed >= frames) stream.close();
  }
});
stream.send({ id: 1, subscribe: { rate: 20, tolerance: 0.01, ...(from ? { replay: { from, speed: 1 } } : { live: {} }) } });
